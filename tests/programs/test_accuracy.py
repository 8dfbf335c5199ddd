"""Errors against the exact solution, and refinement until they are small."""

import json
import subprocess
import unittest

import meshio
import numpy

from accuracy_study import study
from known_answers import FAMILIES
from support import TWO_BOXES, ProgramTest

L_SHAPE = """SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 2, 2}; Rectangle(2) = {0, 0, 0, 1, 1};
BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;} Mesh.MeshSizeMax = 0.6;"""
L_SHAPE_ENERGY = 0.2140758026865
LOAD = ["--source=1", "--dirichlet=all: 0"]

BALL = 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, %g}; Mesh.MeshSizeMin = 0.6;'
RING = """SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 3}; Disk(2) = {0, 0, 0, 1};
BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}
Physical Surface(1) = {1}; Physical Curve("bore") = Curve In BoundingBox{-2, -2, -1, 2, 2, 1};
Mesh.MeshSizeMax = 0.6; Mesh.ElementOrder = 2;"""


class AccuracyTest(ProgramTest):
    def assert_within_error(self, result, key, exact, accuracy):
        self.assertLessEqual(abs(result[key] - exact), result["errors"][key])
        self.assertLessEqual(result["errors"][key], accuracy * exact)

    def geometry(self, script, name):
        self.write("shape.geo", script + "\n")
        subprocess.run(
            ["gmsh", "-v", "1", "-0", "shape.geo", "-o", name],
            cwd=self.folder,
            check=True,
            capture_output=True,
        )
        return f"--geometry={name}"

    def shortfall(self, phrase, *arguments, **keywords):
        run = self.run_program(*arguments, "--json", **keywords)
        self.assertEqual(run.returncode, 3, run.stderr)
        self.assertIn(phrase, run.stderr)
        return json.loads(run.stdout)


class Heat(AccuracyTest):
    def test_each_family_of_the_study_in_both_dimensions(self):
        comparisons = study(range(2 * len(FAMILIES)))
        ratios = numpy.array([comparison.ratio for comparison in comparisons])
        self.assertGreaterEqual(numpy.mean(ratios >= 1), 0.98)
        self.assertGreaterEqual(ratios.min(), 0.5, comparisons[ratios.argmin()])

    def test_a_corner_gets_eight_digits_on_any_number_of_ranks(self):
        mesh = self.mesh(L_SHAPE, "-2")
        for ranks in (1, 2):
            result = self.result(mesh, *LOAD, "--accuracy=1e-8", "--output=u.vtu", ranks=ranks)
            self.assert_within_error(result, "energy", L_SHAPE_ENERGY, 1e-8)
            self.assertLess(result["n_dofs"], 30000)
            self.assertEqual(result["cycles"][-1]["energy"], result["energy"])
            self.assertGreater(meshio.read(self.folder / "u.vtu").cell_data["error"][0].max(), 0)

    def test_a_given_degree_stays(self):
        result = self.result(self.mesh(L_SHAPE, "-2"), *LOAD, "--accuracy=1e-3", "--degree=1")
        self.assertEqual(result["degree"], 1)
        self.assert_within_error(result, "energy", L_SHAPE_ENERGY, 1e-3)

    def test_the_limit_of_the_dofs_leaves_results_and_output(self):
        run = [
            self.mesh(L_SHAPE, "-2"),
            *LOAD,
            "--accuracy=1e-9",
            "--max-dofs=3000",
            "--output=u.vtu",
        ]
        result = self.shortfall("--max-dofs", *run, ranks=2)
        self.assert_within_error(result, "energy", L_SHAPE_ENERGY, 1e-2)
        self.assertTrue((self.folder / "u.vtu").exists())

    def test_infinite_figures_are_named_and_hold_up_nothing(self):
        # By symmetry, u is the mean of the two walls on the diagonal.
        walls = ["--mesh=square:3", "--dirichlet=0: 0", "--dirichlet=2: 1", "--probe=0.1; 0.1"]
        result = self.result(*walls, "--accuracy=1e-5", ranks=2)
        self.assertIsNone(result["errors"]["energy"])
        self.assertIsNone(result["errors"]["fluxes"]["0"])
        self.assertIn("(0, 0)", result["singularities"][0])
        self.assertAlmostEqual(result["probes"][0]["u"], 0.5, delta=1e-5)

    def test_a_part_that_only_a_point_cools_has_no_greatest_temperature(self):
        result = self.result(
            self.mesh(TWO_BOXES, "-3"), "--source=1", "--dirichlet=origin: 0", "--estimate"
        )
        self.assertIsNone(result["errors"]["u_max"])
        self.assertIn("(0, 0, 0) carries a load", result["singularities"][-1])

    def test_the_summary_says_what_is_known(self):
        self.assertIn("--estimate", self.run_program("--mesh=square:4", *LOAD).stdout)
        summary = self.run_program("--mesh=square:4", *LOAD, "--estimate").stdout
        self.assertRegex(summary, r"Energy +0\.0351\d{0,3} ± ")

    def test_refinement_keeps_materials_and_interior_faces(self):
        layers = [
            self.mesh(TWO_BOXES, "-3"),
            "--diffusion=a: 1",
            "--diffusion=b: 4",
            "--dirichlet=left: 0",
        ]
        # The flux in the first box is 2 + sin(8x), and u at its end is the integral of that.
        loads = [f"--neumann=mid: {2 + numpy.sin(8)}", "--source=a: -8*cos(8*x)"]
        result = self.result(
            *layers, *loads, "--report=b", "--report=mid", "--accuracy=1e-4", ranks=2
        )
        self.assertGreater(len(result["cycles"]), 1)
        for group in result["groups"].values():
            self.assert_close(group["measure"], 1)
            for key in ("u_mean", "u_min", "u_max"):
                self.assert_close(group[key], 2 + (1 - numpy.cos(8)) / 8, 1e-4)

    def test_a_first_order_mesh_follows_its_cad_file_in_another_unit(self):
        ball = [self.mesh(BALL % 1, "-3"), *LOAD, "--accuracy=1e-3"]
        result = self.result(*ball, self.geometry(BALL % 1000, "ball.step"), ranks=2)
        self.assert_within_error(result, "energy", 4 * numpy.pi / 45, 1e-3)

    def test_bad_input(self):
        box = ["--mesh=cube:2", *LOAD]
        self.assert_refused(["--accuracy", "between 0 and 1"], *box, "--accuracy=2")
        self.assert_refused(["nowhere"], *box, "--report=nowhere", ranks=2)
        self.assert_refused(["missing.step"], *box, "--geometry=missing.step", ranks=2)
        self.assert_refused(["ball.brep"], *box, self.geometry(BALL % 1, "ball.brep"), ranks=2)
        self.write("damaged.step", "ISO-10303-21;\nHEADER")
        self.assert_refused(["damaged.step"], *box, "--geometry=damaged.step")


class Elasticity(AccuracyTest):
    program = "dogip-elasticity"

    def test_the_peak_in_a_bore_needs_the_true_shape(self):
        ring = [self.mesh(RING, "-2"), "--young=1", "--poisson=0.3", "--plane=stress"]
        ring += ["--pressure=bore: 1", "--report=bore", "--accuracy=1e-4"]
        # Lamé's stresses at the bore are -1 and 10/8.
        exact = (1 + 1.25 + 1.25**2) ** 0.5
        for result, accuracy in (
            (self.result(*ring, self.geometry(RING, "ring.brep"), ranks=2), 1e-4),
            (self.shortfall("--geometry", *ring), 0.05),
        ):
            bore = result["groups"]["bore"] | {"errors": result["errors"]["groups"]["bore"]}
            self.assert_within_error(bore, "max_von_mises", exact, accuracy)

    def test_a_rigid_motion_needs_no_refinement(self):
        plate = ["--mesh=square:3", "--young=1", "--poisson=0.3", "--displacement=0: -y/100; x/100"]
        result = self.result(*plate, "--accuracy=1e-4")
        self.assertEqual(len(result["cycles"]), 1)
        for key in ("energy", "max_von_mises"):
            self.assertTrue(result[key] <= result["errors"][key] < 1e-10, key)

    def test_a_stress_that_jumps_is_given_up_before_the_mesh_is_huge(self):
        cube = ["--mesh=cube:2", "--young=1", "--poisson=0.3", "--displacement=0: 0; 0; 0"]
        sheared = ["--traction=1: 0; 0; 1", "--report=1"]
        result = self.shortfall("shear load", *cube, *sheared, "--accuracy=0.01")
        self.assertLess(result["n_dofs"], 5e5)

    def test_the_stress_at_a_clamp_is_infinite(self):
        plate = ["--mesh=square:4", "--young=1", "--traction=1: 1; 0", "--displacement=0: 0; 0"]
        result = self.result(*plate, "--poisson=0.3", "--accuracy=1e-4", "--report=0")
        self.assertIsNone(result["errors"]["max_von_mises"])
        self.assertIsNone(result["errors"]["groups"]["0"]["max_von_mises"])
        # Without contraction the clamp does no harm.
        self.assert_within_error(
            self.result(*plate, "--poisson=0", "--estimate"), "max_von_mises", 1, 1e-6
        )


if __name__ == "__main__":
    unittest.main()
