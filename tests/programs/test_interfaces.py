"""Interfaces that the mesh is fitted to, and holes, against closed forms and multipole series."""

import math
import unittest

import meshio
import numpy

from support import DISC, ProgramTest

BALL = "--level-set=(x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2 - 0.09"
CIRCLE = "--level-set=(x-0.5)^2 + (y-0.5)^2 - 0.09"
PLATES = ["--dirichlet=0: 0", "--dirichlet=1: 1"]


class Fitted(ProgramTest):
    def test_a_disc_and_a_ball_on_any_number_of_ranks(self):
        for mesh, shape, exact, accuracy in [
            ("square:32", CIRCLE, 1.7688024985, 1e-6),
            ("cube:16", BALL, 1.37028135, 3e-5),
        ]:
            options = ["--mesh", mesh, shape, "--fit", "--diffusion=inside: 100", "--degree=3"]
            one, three = (self.result(*options, *PLATES, ranks=n) for n in (1, 3))
            self.assert_close(one["energy"], exact, accuracy)
            self.assert_close(three["energy"], one["energy"], 1e-8)
            self.assertLessEqual(max(one["iterations"], three["iterations"]), 25)
            self.assertEqual((one["n_unfitted_cells"], one["n_cells"]), (0, three["n_cells"]))

    def test_conditions_on_the_surface_of_a_hole_in_a_users_mesh(self):
        # u = log(r) in the ring between the radii 0.5 and 1.
        ring = [self.mesh(DISC, "-2", "-order", "2"), "--level-set=x^2 + y^2 - 0.25", "--fit"]
        ring += ["--diffusion=inside: 0", "--dirichlet=all: 0", "--degree=4"]
        for condition in ("--dirichlet=interface: log(0.5)", "--neumann=interface: -2"):
            result = self.result(*ring, condition, ranks=2)
            self.assert_close(result["energy"], 2 * math.pi * math.log(2), 5e-4)
            self.assert_close(result["volume"], 0.75 * math.pi, 2e-4)

    def test_what_cannot_be_fitted_keeps_its_exact_weights(self):
        speck = "--level-set=(x-0.3)^2 + (y-0.44)^2 - 1e-4"
        result = self.result("--mesh=square:4", speck, "--fit", "--reaction=1", "--source=inside:1")
        self.assertEqual(result["n_unfitted_cells"], 1)
        self.assert_close(result["integral"], 1e-4 * math.pi, 1e-7)

    def test_a_condition_on_a_creased_interface_leaves_no_crumbs(self):
        box = ["--level-set=max(abs(x - 0.5), abs(y - 0.5)) - 0.23", "--diffusion=outside: 0"]
        result = self.result("--mesh=square:16", *box, "--fit", "--dirichlet=interface: 1")
        self.assert_close(result["integral"], result["volume"])

    def test_mistakes(self):
        square = ["--mesh=square:4", *PLATES]
        self.assert_refused(["--level-set"], *square, "--fit")
        self.assert_refused(["--fit"], *square, CIRCLE, "--neumann=interface: 1")
        self.assert_refused(["finite"], *square, "--level-set=log(x - 0.5)", "--fit", ranks=2)


class Holes(ProgramTest):
    def test_a_disc_and_a_ball_have_the_full_order(self):
        for mesh, shape, exact, volume, accuracy in [
            ("square:16", CIRCLE, 0.558485386, 1 - 0.09 * math.pi, 1e-8),
            ("cube:8", BALL, 0.83938167, 1 - 0.036 * math.pi, 1e-6),
        ]:
            for ranks in (1, 3):
                options = ["--mesh", mesh, shape, "--diffusion=inside: 0", "--degree=4", *PLATES]
                result, warnings = self.result_and_warnings(*options, ranks=ranks)
                self.assertEqual(warnings, "")
                self.assert_close(result["energy"], exact, accuracy)
                self.assert_close(result["volume"], volume, 1e-8)
                self.assertLessEqual(result["iterations"], 30)

    def test_it_does_not_matter_how_little_of_a_cell_is_filled(self):
        for share in (0.3, 1e-2, 1e-4, 1e-7, 1e-11, 0):
            height = 0.5 + share / 4
            strip = [f"--level-set={height!r} - y", "--diffusion=inside: 0", "--degree=4"]
            result = self.result("--mesh=cube:4", *strip, *PLATES, "--source=2")
            self.assert_close(result["energy"], 4 / 3 * height)
            # A whole layer of the thinnest slivers is a known limit; see doc/coefficients.md.
            self.assertLessEqual(result["iterations"], 40 if 0 < share < 1e-6 else 15)

    def test_a_gap_that_conducts_gets_a_warning(self):
        for gap, conducts in [
            ("abs(x - 0.5) - 0.04", True),
            ("abs(x - 0.53) - 0.002", True),
            ("abs(x + y - 1.03) - 0.05", True),
            ("abs(x - 0.53) - 0.04", False),
        ]:
            options = ["--mesh=square:16", f"--level-set={gap}", "--diffusion=inside: 0", *PLATES]
            result, warnings = self.result_and_warnings(*options, ranks=2)
            self.assertEqual((result["energy"] > 1e-6, "narrow" in warnings), (conducts, conducts))

    def test_the_other_preconditioners_give_way(self):
        options = ["--mesh=square:16", CIRCLE, "--diffusion=inside: 0", "--degree=4", *PLATES]
        for kind in ("jacobi", "amg"):
            result = self.result(*options, "--preconditioner", kind)
            self.assert_close(result["energy"], 0.558485386, 1e-8)

    def test_an_island_floats_like_any_other_part(self):
        moat = "--level-set=abs(sqrt((x-0.5)^2 + (y-0.5)^2) - 0.3) - 0.1"
        options = ["--mesh=square:24", moat, "--diffusion=inside: 0", "--dirichlet=all: 1"]
        self.assert_close(self.result(*options, ranks=2)["integral"], 1 - 0.16 * math.pi, 1e-7)
        self.assert_refused(["not compatible"], *options, "--source=1")

    def test_holes_in_an_image_and_the_output(self):
        numpy.save(self.folder / "bar.npy", numpy.array([[2], [2], [0], [0], [0]]))
        options = ["--mesh=square:4", "--image=bar.npy", "--diffusion=grey", "--output=u.vtu"]
        result = self.result(*options, "--dirichlet=0: 0", "--neumann=1: 2", ranks=2)
        self.assert_close(result["energy"], 0.8)
        written = meshio.read(self.folder / "u.vtu")
        x, y, _ = written.points.T
        solid = written.point_data["solid"].ravel() == 1
        self.assertEqual((y.max(), list(solid)), (0.5, list(y < 0.4)))
        numpy.testing.assert_allclose(written.point_data["u"].ravel()[solid], x[solid], atol=1e-9)


if __name__ == "__main__":
    unittest.main()
