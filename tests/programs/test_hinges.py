"""Parts of an elastic body that are joined by less than a face."""

import unittest

import numpy
from numpy.testing import assert_allclose

from support import ProgramTest

CORNER = ["--young=(x-0.5)*(y-0.5) > 0", "--poisson=0.3"]
# The first row is at the bottom.
ARCH = ["#...#", ".#.#.", ".#.#.", "..##.", "....."]
LINKAGE = ["#...#", ".#.#.", ".#.#.", "..#..", "....."]


class Hinges(ProgramTest):
    program = "dogip-elasticity"

    def image(self, voxels):
        numpy.save(self.folder / "voxels.npy", voxels.astype("uint8"))
        return "--image=voxels.npy"

    def test_a_load_that_turns_a_hinge_is_refused_with_its_place(self):
        for ranks in (1, 3):
            self.assert_refused(
                ["hinge at (0.5, 0.5)", "rotation about (0.5, 0.5)"],
                *["--mesh=square:8", *CORNER, "--displacement=0: 0;0", "--traction=1: 0;1"],
                ranks=ranks,
            )
            self.assert_refused(
                ["hinge at (0.5, 0.5, ", "axis along z"],
                *["--mesh=cube:4", *CORNER, "--displacement=0: 0;0;0", "--traction=1: 0;1;0"],
                ranks=ranks,
            )

    def test_a_hinge_in_a_mesh(self):
        script = 'SetFactory("OpenCASCADE"); Box(1) = {0,0,0,1,1,1}; Box(2) = {1,1,1,1,1,1};'
        script += "Coherence; Mesh.MeshSizeMax = 0.5; Physical Volume(1) = {1, 2};"
        script += "Physical Surface(1) = Surface In BoundingBox{-1,-1,-1,0.1,3,3};"
        body = [self.mesh(script, "-3"), "--young=1", "--poisson=0.3", "--displacement=1: 0;0;0"]
        self.assert_refused(["hinge at (1, 1, 1)"], *body, "--force=0;0;-1", ranks=2)
        # This weight acts along the line from the hinge to the centre of the second box.
        result, warnings = self.result_and_warnings(*body, "--force=1;1;1", ranks=2)
        assert_allclose(result["reactions"]["1"], [-2, -2, -2], rtol=1e-8)
        self.assertEqual(warnings, "")

    def test_a_part_that_no_load_turns_just_follows(self):
        pull = ["--young=(x-0.5)*(y-0.5) > 0", "--poisson=0", "--displacement=0: 0;0"]
        result = self.result("--mesh=square:4", *pull, "--force=x < 0.5 ? 1 : 0; 0")
        # The loaded square is a bar with u = x/2 - x²/2, and the other one moves with its end.
        self.assert_close(result["energy"], 1 / 48)
        # It also turns by 3/16, which makes its displacement least.
        self.assert_close(result["integral"][0], 1 / 48 + 1 / 32 - 3 / 256)

    def test_pieces_that_hold_each_other_only_together(self):
        # Between two feet, two pieces form a rigid arch with three hinges, and three a linkage.
        body = ["--mesh=square:10", "--young=grey", "--poisson=0.3", "--displacement=2: 0;0"]
        body += ["--force=1;0", "--image=voxels.npy"]
        self.image(numpy.array([[c == "#" for c in row] for row in ARCH]))
        assert_allclose(self.result(*body, ranks=3)["reactions"]["2"], [-8 / 25, 0], atol=1e-8)
        self.image(numpy.array([[c == "#" for c in row] for row in LINKAGE]))
        self.assert_refused(["hinge"], *body, ranks=3)

    def test_random_porous_images_agree_with_very_soft_pores(self):
        random = numpy.random.default_rng(7)
        for trial, (dim, n, solid) in enumerate([(3, 6, 0.5), (2, 12, 0.6), (3, 5, 0.4)] * 3):
            zeros = "; 0" * (dim - 1)
            body = [f"--mesh={'square' if dim == 2 else 'cube'}:{n}", "--poisson=0.3"]
            body += [self.image(random.random([n] * dim) < solid), f"--degree={1 + trial % 2}"]
            body += [f"--displacement=0: 0{zeros}", f"--displacement=1: 1{zeros}"]
            with self.subTest(trial):
                soft = self.result(*body, "--young=grey + 1e-9")
                empty, warnings = self.result_and_warnings(
                    *body, "--young=grey", ranks=1 + trial // 3
                )
                self.assertEqual(warnings, "")
                self.assertLess(empty["l2_norm"], 2)
                for found in (empty["energy"], empty["reactions"]["1"][0]):
                    self.assertAlmostEqual(found, soft["energy"], delta=2e-7)


class PeriodicHinges(ProgramTest):
    program = "dogip-homogenize"

    def test_random_porous_cells_agree_with_very_soft_pores(self):
        random = numpy.random.default_rng(11)
        for ranks, shape in [(1, (8, 8)), (3, (8, 8)), (1, (4, 4, 4)), (3, (5, 5, 5))]:
            numpy.save(self.folder / "a.npy", (random.random(shape) < 0.5).astype("uint8"))
            cell = ["--image=a.npy", f"--cells={shape[0]}", "--poisson=0.3"]
            soft = self.result(*cell, "--young=grey + 1e-9")
            empty, warnings = self.result_and_warnings(*cell, "--young=grey", ranks=ranks)
            assert_allclose(empty["upper"], soft["upper"], atol=2e-7)
            self.assertEqual(warnings, "")


class Warnings(ProgramTest):
    program = "dogip-elasticity"

    def test_a_slender_part_gets_none(self):
        script = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 100, 1, 1}; Mesh.MeshSizeMax = 1;'
        script += "Physical Volume(1) = {1}; Physical Surface(1) = {1}; Physical Surface(2) = {2};"
        beam = [self.mesh(script, "-3"), "--young=1", "--poisson=0", "--displacement=1: 0;0;0"]
        result, warnings = self.result_and_warnings(*beam, "--traction=2: 0;0;1")
        self.assertGreater(result["residual"], 1e-10)
        self.assert_close(result["energy"], 4e6, 1e-3)
        self.assertEqual(warnings, "")

    def test_a_body_without_a_load_gets_one(self):
        body = ["--mesh=square:2", "--young=1", "--poisson=0", "--displacement=0: 0;0"]
        self.assertIn("Nothing loads", self.result_and_warnings(*body, ranks=2)[1])


if __name__ == "__main__":
    unittest.main()
