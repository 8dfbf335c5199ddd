"""dogip-elasticity against closed forms and the NAFEMS benchmarks."""

import math
import shutil
import subprocess
import unittest
from pathlib import Path

import meshio
import numpy
from numpy.testing import assert_allclose

from support import DISC, ProgramTest

UNIT = ["--young=1", "--poisson=0.3"]
ROLLERS = ["--displacement=0: 0; free", "--displacement=2: free; 0"]
CLAMPED = ["--displacement=0: 0; 0; 0", "--traction=1: 0; 0; -1"]
DEMO = Path(__file__).resolve().parents[2] / "applications/demo"
PARTS = Path(__file__).resolve().parents[2] / "doc/parts"


class ElasticTest(ProgramTest):
    program = "dogip-elasticity"


class Answers(ElasticTest):
    def test_tension_in_the_plane_with_its_output(self):
        pull = ["--mesh=square:3", *UNIT, *ROLLERS, "--traction=1: 2; 0", "--probe=1; 1"]
        for plane, corner, across in [("stress", [2, -0.6], 0), ("strain", [1.82, -0.78], 0.6)]:
            result = self.result(*pull, "--plane", plane, "--degree=3", "--output=u.vtu")
            assert_allclose(result["probes"][0]["displacement"], corner)
            assert_allclose(result["probes"][0]["stress"], [2, 0, 0], atol=1e-8)
            assert_allclose(list(result["reactions"].values()), [[-2, 0], [0, 0]], atol=1e-8)
            mises = math.sqrt(4 - 2 * across + across**2)
            self.assert_close(result["max_von_mises"], mises, 1e-7)
            written = meshio.read(self.folder / "u.vtu")
            fields = written.point_data
            assert_allclose(fields["displacement"], written.points * [*corner, 0], atol=1e-8)
            assert_allclose(fields["stress"] - [2, 0, across, 0, 0, 0], 0, atol=1e-7)
            assert_allclose(fields["von_mises"], mises)

    def test_a_support_for_all_leaves_out_a_loaded_side(self):
        pull = ["--mesh=square:4", *UNIT, "--displacement=all: 0; 0", "--traction=1: 1; 0"]
        sides = [f"--displacement={tag}: 0; 0" for tag in (0, 2, 3)]
        expected = self.result(*pull[:3], pull[4], *sides)["energy"]
        self.assertGreater(expected, 0.1)
        self.assert_close(self.result(*pull)["energy"], expected)

    def test_a_pressure_that_some_ranks_do_not_see(self):
        result = self.result("--mesh=square:40", *UNIT, *ROLLERS, "--pressure=1: 2", ranks=4)
        assert_allclose(list(result["reactions"].values()), [[2, 0], [0, 0]], atol=1e-7)

    def test_units_do_not_change_the_digits(self):
        results = []
        for length, stress in [(0.01, 1e6), (10, 1)]:
            script = f'SetFactory("OpenCASCADE"); L = {length}; Box(1) = {{0, 0, 0, L, L, L}};'
            script += "Transfinite Curve{:} = 4; Transfinite Surface{:}; Transfinite Volume{1};"
            script += "Physical Volume(1) = {1}; Physical Surface(7) = {1};"
            options = [self.mesh(script, "-3"), f"--young={210e3 * stress}", "--poisson=0.3"]
            options += ["--displacement=7: 0; 0; 0", f"--force=0; 0; {-stress / length}"]
            result = self.result(*options)
            results.append([result["max_von_mises"] / stress, result["l2_norm"] / length**2.5])
            self.assert_close(result["reactions"]["7"][2], stress * length**2, 1e-8)
        assert_allclose(*results, rtol=1e-9)

    def test_a_pipe_whose_bore_nobody_meshed(self):
        # Lamé: the pressure 3 inside r = 0.5 gives the hoop stress 1 + 1/r², without any support.
        pipe = [self.mesh(DISC, "-2", "-order", "2", "-clscale", "0.5"), "--degree=4", "--fit"]
        pipe += ["--level-set=x^2 + y^2 - 0.25", "--young=inside: 0", "--young=outside: 1"]
        pipe += ["--poisson=outside: 0", "--pressure=interface: 3", "--probe=0.75; 0"]
        probe = self.result(*pipe, ranks=3)["probes"][0]
        assert_allclose(probe["stress"], [1 - 16 / 9, 1 + 16 / 9, 0], atol=1e-3)
        assert_allclose(probe["displacement"], [0.75 + 1 / 0.75, 0], atol=1e-3)

    def test_layers_from_an_image_with_a_hole(self):
        numpy.save(self.folder / "layers.npy", numpy.array([[2], [5], [5], [0], [0]]))
        bar = ["--mesh=square:4", "--image=layers.npy", *ROLLERS, "--displacement=1: 1; free"]
        for material in (
            ["--young=grey", "--poisson=grey / 20", "--plane=stress"],
            ["--stiffness=grey; 0; 0; 0; 3*grey; 0; 0; 0; grey"],
        ):
            result = self.result(*bar, *material, "--degree=4", ranks=2)
            self.assert_close(result["reactions"]["1"][0], 2.4, 1e-3)
            self.assert_close(result["volume"], 0.6)


class Nafems(ElasticTest):
    def run_demo(self, name, *options):
        for path in DEMO.glob(f"{name}.*"):
            shutil.copy(path, self.folder)
        subprocess.run(["gmsh", "-3", "-v", "1", f"{name}.geo"], cwd=self.folder, check=True)
        return self.result(f"{name}.prm", *options, ranks=2)

    def test_le1(self):
        self.assert_close(self.run_demo("membrane")["probes"][0]["stress"][1], 92.7e6, 0.01)

    def test_le10(self):
        result = self.run_demo("thick_plate")
        self.assert_close(result["probes"][0]["stress"][1], -5.38e6, 0.02)
        load = 1e6 * math.pi / 4 * (3.25 * 2.75 - 2)
        self.assert_close(result["reactions"]["middle"][2], load, 1e-4)


class Solver(ElasticTest):
    def test_iterations_stay_few(self):
        for n, degree, ranks in [(12, 1, 1), (4, 2, 1), (16, 2, 3), (8, 3, 2), (6, 4, 1)]:
            options = [f"--mesh=cube:{n}", f"--degree={degree}", *UNIT, *CLAMPED]
            result = self.result(*options, "--factor-memory=0", ranks=ranks)
            self.assertEqual(result["plan"]["factorized_degree"], 0)
            self.assertLessEqual(result["iterations"], 30, options)

    def test_thin_parts_take_few_iterations(self):
        for part, size in [("plate", 5), ("bracket", 6), ("pipe", 10)]:
            numbers = ["-setnumber", "size", str(size)]
            options = [self.mesh((PARTS / f"{part}.geo").read_text(), "-3", *numbers), *UNIT]
            options += ["--displacement=held: 0; 0; 0", "--traction=loaded: 1; 0; 1"]
            results = [self.result(*options, ranks=ranks) for ranks in (1, 3)]
            for result in results:
                self.assertLessEqual(result["iterations"], 30, part)
                force = result["reactions"]["held"]
                assert_allclose(force, [force[0], 0, force[0]], atol=1e-6 * abs(force[0]))
            self.assert_close(results[1]["energy"], results[0]["energy"], 1e-9)

    def test_a_thin_strip_bends_as_a_beam(self):
        script = (PARTS / "plate.geo").read_text()
        sizes = ["-setnumber", "size", "10", "-setnumber", "thickness", "0.1"]
        strip = [self.mesh(script, "-3", *sizes), "--young=1e6", "--poisson=0", "--degree=3"]
        strip += ["--displacement=held: 0; 0; 0", "--traction=loaded: 0; 0; 1e-3"]
        result = self.result(*strip, "--probe=100; 50; 0.05")
        self.assertLessEqual(result["iterations"], 10)
        # The tip moves by 4 t L³ / (E h²) under the traction t.
        self.assert_close(result["probes"][0]["displacement"][2], 4e-3 * 100**3 / 1e4, 1e-3)

    def test_a_solid_is_left_to_amg_and_rubber_is_not(self):
        solid = ["--mesh=cube:20", "--young=1", *CLAMPED]
        self.assertEqual(self.result(*solid, "--poisson=0.3")["plan"]["factorized_degree"], 0)
        rubber = self.result("--mesh=cube:7", "--young=1", "--poisson=0.499", *CLAMPED)
        self.assertLessEqual(rubber["iterations"], 30)
        self.assert_refused(["--factor-memory"], *solid, "--poisson=0.3", "--factor-memory=-1")

    def test_a_slender_beam(self):
        script = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 40, 1, 1}; Mesh.MeshSizeMax = 0.4;'
        script += "Physical Volume(1) = {1}; Physical Surface(7) = {1}; Physical Surface(8) = {2};"
        beam = [self.mesh(script, "-3"), *UNIT, "--displacement=7: 0; 0; 0", "--traction=8: 0;0;1"]
        result = self.result(*beam, "--probe=40; 0.5; 0.5", ranks=2)
        self.assert_close(result["probes"][0]["displacement"][2], 4 * 40**3, 0.01)
        self.assertLessEqual(result["iterations"], 60)

    def test_free_motions_are_removed_or_named(self):
        for method in ([], ["--degree=1"], ["--degree=3", "--preconditioner=amg"]):
            squeezed = ["--mesh=cube:4", *UNIT, "--pressure=all: 1", "--probe=1; 0; 0.5", *method]
            probe = self.result(*squeezed, ranks=3)["probes"][0]
            assert_allclose(probe["displacement"], [-0.2, 0.2, 0], atol=1e-8)
        sliding = ["--mesh=cube:3", *UNIT, "--displacement=4: free; free; 0"]
        self.assert_refused(["translation along y"], *sliding, "--force=0; 1; 0", ranks=2)
        spin = "--force=0.5 - y; x - 0.5; 0"
        self.assert_refused(["rotation about the axis along z through (0.5, 0.5"], *sliding, spin)


class Mistakes(ElasticTest):
    def test_each_is_named(self):
        for phrases, options in [
            (["Young", "negative"], ["--young=x - 0.9", "--poisson=0.3"]),
            (["Poisson", "0.5"], ["--young=1", "--poisson=0.5"]),
            (["Poisson", "-1"], ["--young=1", "--poisson=-1"]),
            (["--poisson"], ["--young=1"]),
            (["--stiffness"], [*UNIT, "--stiffness=1;0;0;0;1;0;0;0;1"]),
            (["not symmetric"], ["--stiffness=2;1;0;0;2;0;0;0;1"]),
            (["positive definite"], ["--stiffness=1;2;0;2;1;0;0;0;1 + x"]),
            (["--stiffness", "9 components"], ["--stiffness=1;2;3"]),
            (["--traction", "2 components"], [*UNIT, "--traction=1: 1; 2; 3"]),
            (["--force", "2 components"], [*UNIT, "--force=1"]),
            (["--young", "no value"], ["--level-set=x-0.5", "--young=inside: 1", "--poisson=0"]),
        ]:
            with self.subTest(options):
                self.assert_refused(phrases, "--mesh=square:4", *ROLLERS, *options, ranks=2)


if __name__ == "__main__":
    unittest.main()
