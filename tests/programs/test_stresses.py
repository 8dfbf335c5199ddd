"""Stresses beside holes and borders of materials, and where they are greatest."""

import unittest

import meshio
import numpy
from numpy.testing import assert_allclose

from support import TWO_BOXES, ProgramTest


class Stresses(ProgramTest):
    program = "dogip-elasticity"

    def output(self, *arguments, **keywords):
        result = self.result(*arguments, "--output=u.vtu", **keywords)
        written = meshio.read(self.folder / "u.vtu")
        self.assertGreaterEqual(
            result["max_von_mises"] * (1 + 1e-12), written.point_data["von_mises"].max()
        )
        return result, written

    def test_a_bar_has_its_stress_up_to_a_surface_anywhere_in_the_cells(self):
        pull = ["--poisson=0", "--displacement=0: 0;0;0", "--traction=1: 1;0;0"]
        for height, degree, ranks in [(0.6667, 2, 1), (0.67, 3, 3), (0.55, 2, 3), (1e-4, 1, 1)]:
            with self.subTest(height):
                bar = ["--mesh=cube:3", f"--young=y < {height}", f"--degree={degree}", *pull]
                probe = f"--probe=0.4; {height - 1e-6}; 0.6"
                result, written = self.output(*bar, probe, ranks=ranks)
                self.assert_close(result["max_von_mises"], 1, 1e-4)
                self.assert_close(result["probes"][0]["von_mises"], 1, 1e-4)
                assert_allclose(written.point_data["von_mises"], 1, rtol=1e-4)

    def test_no_mean_is_taken_across_materials(self):
        boxes = [self.mesh(TWO_BOXES, "-3"), "--young=a: 1000", "--young=b: 10", "--poisson=0"]
        boxes += ["--displacement=bottom: 0;0;0", "--displacement=top: 0;0;0.1"]
        fitted = ["--mesh=square:5", "--level-set=x-0.5", "--fit", "--poisson=0"]
        fitted += ["--young=inside: 1000", "--young=outside: 10"]
        fitted += ["--displacement=2: 0;0", "--displacement=3: 0;0.1"]
        for body, border in [(boxes, 1), (fitted, 0.5)]:
            sizes = set()
            for ranks in (1, 3):
                _, written = self.output(*body, ranks=ranks)
                cells = written.cells[0].data
                is_left = written.points[cells][:, :, 0].mean(axis=1) < border
                stresses = written.point_data["von_mises"][cells]
                assert_allclose(stresses[is_left], 100, rtol=1e-7)
                assert_allclose(stresses[~is_left], 1, rtol=1e-6)
                sizes.add(len(written.points))
            self.assertEqual(len(sizes), 1)

    def test_a_varying_stress_is_written_where_it_belongs_and_its_peak_is_found(self):
        # The displacement is (x³/3 - 0.37 x² - x, 0, 0), so σ_xx = (x - 0.37)² - 1.1369.
        bar = ["--mesh=cube:2", "--degree=3", "--young=1", "--poisson=0", "--force=0.74-2*x;0;0"]
        bar += ["--displacement=0: 0;0;0", "--traction=1: -0.74;0;0"]
        result, written = self.output(*bar, ranks=3)
        expected = (written.points[:, 0] - 0.37) ** 2 - 1.1369
        assert_allclose(written.point_data["stress"][:, 0], expected, rtol=1e-7)
        self.assert_close(result["max_von_mises"], 1.1369, 1e-7)
        self.assert_close(result["max_von_mises_at"][0], 0.37, 1e-3)

    def test_a_pressure_between_two_solids_is_refused(self):
        body = [self.mesh(TWO_BOXES, "-3"), "--poisson=0", "--displacement=left: 0;0;0"]
        body += ["--young=a: 1000", "--pressure=mid: 100"]
        self.assert_refused(["both sides", "--traction"], *body, "--young=b: 1", ranks=2)
        assert_allclose(self.result(*body, "--young=b: 0")["reactions"]["left"][0], 100)

    def test_each_material_has_its_own_law(self):
        matrix = ";".join(map(str, numpy.diag([10, 7, 5, 1, 2, 3]).flat))
        body = [self.mesh(TWO_BOXES, "-3"), "--displacement=left: 0;0;0", "--poisson=0"]
        body += ["--traction=right: 1;0;0", f"--stiffness=b: {matrix}"]
        for young in ("a: 1000", "1000"):
            self.assert_close(self.result(*body, f"--young={young}")["energy"], 0.101, 1e-8)
        self.assert_refused(["same part"], *body, "--young=1", "--young=b: 1")

    def test_the_plane_model_is_named(self):
        sheet = ["--mesh=square:2", "--pressure=all: 10"]
        run = self.run_program(*sheet, "--young=100", "--poisson=0.3")
        self.assertIn("plane strain; forces and energy are per unit of thickness", run.stdout)
        run = self.run_program(*sheet, "--stiffness=3;1;0; 1;3;0; 0;0;1", "--json")
        self.assertIn("sigma_zz as 0", run.stderr)


if __name__ == "__main__":
    unittest.main()
