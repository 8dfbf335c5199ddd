"""Temperatures beside holes, thin layers and borders of materials."""

import unittest

import numpy
from numpy.testing import assert_allclose

from support import TWO_BOXES, ProgramTest


class Heat(ProgramTest):
    def test_values_in_a_hole_do_not_act_on_the_material(self):
        for mesh, height, degree, ranks in [
            ("square:8", 0.43, 3, 1),
            ("square:8", 0.5, 2, 1),
            ("square:8", 0.37501, 4, 3),
            ("cube:4", 0.43, 3, 3),
        ]:
            slab = [f"--mesh={mesh}", f"--level-set={height}-y", "--diffusion=inside: 0"]
            slab += [f"--degree={degree}", "--dirichlet=0: 0"]
            for value in (f"y < {height}", f"y < {height} ? 1 : 1.001", f"1+0*sqrt({height}-y)"):
                with self.subTest(mesh=mesh, value=value):
                    result = self.result(*slab, f"--dirichlet=1: {value}", ranks=ranks)
                    self.assert_close(result["energy"], height, 1e-7)

    def test_values_beside_a_hole_keep_their_polynomial(self):
        # u = x² - y² has no flux through y = 0, nor through the wall of the hole beyond z = 0.4.
        slab = ["--mesh=cube:3", "--level-set=0.4-z", "--diffusion=inside: 0"]
        for value in ("x^2 - y^2", "z < 0.4 ? x^2 - y^2 : 7"):
            result = self.result(*slab, *(f"--dirichlet={tag}: {value}" for tag in range(4)))
            self.assert_close(result["energy"], 0.4 * 8 / 3, 1e-8)

    def test_points_and_lines_in_a_hole(self):
        body = [self.mesh(TWO_BOXES, "-3"), "--level-set=x+y+z-0.2", "--diffusion=inside: 0"]
        body += ["--dirichlet=right: 0"]
        self.assert_refused(["(0, 0, 0)", "in a hole"], *body, "--dirichlet=origin: 1", ranks=2)
        whole = self.result(*body, "--dirichlet=edge: 1")
        part = self.result(*body, "--dirichlet=edge: y > 0.2", ranks=2)
        self.assert_close(part["energy"], whole["energy"], 1e-7)
        self.assert_close(part["fluxes"]["edge"], whole["energy"], 1e-7)

    def test_a_formula_that_is_zero_makes_a_hole(self):
        voxels = numpy.full((4, 4), 100, "uint8")
        voxels[1:3, 1:3] = 255
        numpy.save(self.folder / "a.npy", voxels)
        plate = ["--mesh=square:8", "--image=a.npy", "--source=1", "--dirichlet=all: 0"]
        unit = self.result(*plate, "--diffusion=grey < 255")["energy"]
        for formula, value in [("10*(255-grey)/155", 10), ("100*(255-grey)/127", 15500 / 127)]:
            self.assert_close(self.result(*plate, f"--diffusion={formula}")["energy"], unit / value)

    def test_a_barrier_thinner_than_a_cell_gets_a_warning_if_it_resists(self):
        for level_set, inside, is_lost in [
            ("abs(x-0.53)-0.0025", 1, True),
            ("abs(x-0.5)-0.0025", 1, True),
            ("(x-0.5301)^2-1e-4^2", 1e-3, True),
            ("abs(x-0.5301)-1e-4", 0, True),
            ("x-0.005", 1, True),
            ("abs(x-0.53)-0.0001", 10, False),
            ("abs(x-0.53)-0.0025", 1e5, False),
            ("(x-0.5)^2+(y-0.5)^2-0.09", 1, False),
            ("x+0.3*y-0.6", 1, False),
        ]:
            with self.subTest(level_set=level_set, inside=inside):
                wall = ["--mesh=square:8", f"--level-set={level_set}", "--dirichlet=0: 0"]
                wall += [f"--diffusion=inside: {inside}", "--diffusion=outside: 200"]
                _, warnings = self.result_and_warnings(*wall, "--dirichlet=1: 1")
                self.assertRegex(warnings, "too (thin|narrow)" if is_lost else "^$")

    def test_a_thin_layer_as_a_square_is_integrated_like_two_planes(self):
        wall = ["--mesh=cube:1", "--reaction=1", "--source=inside: 1"]
        result, warnings = self.result_and_warnings(*wall, "--level-set=(x-0.305)^2-0.005^2")
        self.assert_close(result["integral"], 0.01, 1e-8)
        self.assertEqual(warnings, "")

    def test_a_forgotten_material_is_named(self):
        bar = [self.mesh(TWO_BOXES, "-3"), "--dirichlet=left: 0", "--neumann=right: 100"]
        result, warnings = self.result_and_warnings(*bar, "--diffusion=a: 200")
        self.assert_close(result["u_max"], 100.5)
        self.assertIn("no value for the material b,", warnings)
        _, warnings = self.result_and_warnings(*bar, "--diffusion=a: 200", "--diffusion=1")
        self.assertEqual(warnings, "")

    def test_the_extremes_may_lie_between_the_nodes(self):
        for mesh, degree, sign in [("cube:1", 2, 1), ("square:3", 4, -1)]:
            bar = [f"--mesh={mesh}", f"--degree={degree}", f"--source={sign}", "--dirichlet=0: 0"]
            result = self.result(*bar, f"--dirichlet=1: {0.2 * sign}", ranks=2)
            expected = sorted([0, 0.245 * sign])
            assert_allclose([result["u_min"], result["u_max"]], expected, atol=1e-9)


if __name__ == "__main__":
    unittest.main()
