"""Inputs on which dogip-solve must give the right answer, or say that it may not have."""

import math
import unittest

from support import DISC, ProgramTest

PEAK = "exp(-((x-0.37)^2 + (y-0.41)^2)/1e-8)/(1e-8*pi)"


class Formulas(ProgramTest):
    def test_jumps_and_kinks_are_integrated_where_the_text_puts_them(self):
        radius = "sqrt((x-0.47)^2 + (y-0.52)^2)"
        for mesh, option, integral in [
            ("square:8", "--neumann=2: if(abs(x-0.3)<0.01,1,0)", 0.02),
            ("cube:3", "--neumann=4: x > 0.41 && x < 0.42 && abs(y - 0.5) < 1e-3", 2e-5),
            ("cube:3", "--source=max(abs(x-.4),abs(y-.4),abs(z-.5)) <= 0.01 ? 1e6 : 0", 8),
            ("square:4", f"--source=if(abs({radius} - 0.3) < 1e-3, 1, 0)", 1.2e-3 * math.pi),
            ("square:3", "--source=max(0, 1 - abs(x - 0.37)/1e-3)", 1e-3),
            ("square:3", "--source=floor(7*x) + sign(y - 0.1) + fmod(y, 0.2)", 3.9),
            ("square:3", "--source=x > 0.5 ? (sqrt(x - 0.5) < 2) : 0", 0.5),
            ("square:8", "--neumann=2: abs(fmod(x, 0.5) - 0.3) < 0.01", 0.04),
            ("square:8", "--neumann=2: abs(x - 0.3) < if(y < 0.5, 0.01, 0.02)", 0.02),
            ("square:8", f"--source=2^(-({radius}/1e-4)^2) * 1e8 * log(2)", math.pi),
            ("square:8", f"--source={radius} < 0.2 ? {PEAK} : 0", 1),
            ("square:1", "--source=0.5 && 1", 1),
            ("square:1", "--source=1e15 * (_pi - pi) + 1", 1),
        ]:
            with self.subTest(option):
                result, warnings = self.result_and_warnings("--mesh", mesh, "--reaction=1", option)
                self.assert_close(result["integral"], integral, 1e-7)
                self.assertEqual(warnings, "")

    def test_the_estimate_covers_the_error_of_a_narrow_peak(self):
        for mesh, distance, dim in [
            ("cube:8", "(x-0.37)^2+(y-0.41)^2+(z-0.53)^2", 3),
            ("square:5", "(x-0.37)^2+(y-0.41)^2", 2),
            ("square:5", "(x-0.37)^2", 1),
        ]:
            for width in (1e-3, 1e-5):
                source = f"--source=exp(-({distance})/{width}^2)/({width}*sqrt(pi))^{dim}"
                result, warnings = self.result_and_warnings("--mesh", mesh, "--reaction=1", source)
                error = abs(result["integral"] - 1)
                self.assertLessEqual(error, result["integration_error"] + 1e-9, source)
                self.assertTrue(error < 1e-7 or "tolerance" in warnings, source)

    def test_a_box_as_a_level_set_is_exact_wherever_it_lies(self):
        box = "--level-set=max(abs(x-0.5), abs(y-0.5), abs(z-0.5)) - 0.25"
        for mesh, is_cut in [("cube:4", False), ("cube:3", True)]:
            result, warnings = self.result_and_warnings(
                "--mesh", mesh, "--reaction=1", "--source=inside: 1", box
            )
            self.assert_close(result["integral"], 0.125)
            self.assertEqual((result["n_cut_cells"] > 0, warnings), (is_cut, ""))


class Meshes(ProgramTest):
    def test_only_an_imbalance_of_the_size_of_the_geometrys_error_is_removed(self):
        for order, accuracy, too_much in [("1", 2e-2, 2.1), ("2", 1e-4, 2.001)]:
            disc = [self.mesh(DISC, "-2", "-order", order), "--source=-4"]
            result, warnings = self.result_and_warnings(*disc, "--neumann=all: 2", ranks=2)
            self.assert_close(result["energy"], 2 * math.pi, accuracy)
            self.assertIn(f"{result['imbalance']:.6g}", warnings)
            self.assert_refused(["not compatible"], *disc, f"--neumann=all: {too_much}")
        self.assert_refused(
            ["not compatible"], "--mesh=square:2", "--source=-4", "--neumann=all: 1.0001"
        )

    def test_parts_that_are_not_joined_get_a_warning(self):
        fibre = "Rectangle(1) = {0, 0, 0, 1, 1}; Disk(2) = {0.5, 0.5, 0, 0.3};"
        boxes = "Box(1) = {0, 0, 0, 1, 1, 1}; Box(2) = {%g, 0.1, 0, 1, 1, 1};"
        for shapes, phrase in [
            (fibre, "2 parts that overlap"),
            (boxes % 1, "2 parts that touch"),
            (boxes % 1 + "Coherence;", None),
            (boxes % 1.01, None),
        ]:
            mesh = self.mesh('SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.3;' + shapes, "-3")
            _, warnings = self.result_and_warnings(mesh, "--dirichlet=all: x", ranks=2)
            self.assertRegex(warnings, f"^Warning: .*{phrase}.*Fragments.*$" if phrase else "^$")


class Rounding(ProgramTest):
    def test_an_offset_costs_no_digits_until_it_is_flagged(self):
        clay = ["--mesh=square:16", "--diffusion=abs(x - 0.5) < 0.25 ? 1e-19 : 1e-9"]
        for offset, is_doubtful in [(1e7, False), (1e15, True)]:
            result, warnings = self.result_and_warnings(
                *clay, f"--dirichlet=0: {offset} + 1000", f"--dirichlet=1: {offset}"
            )
            self.assert_close(result["energy"], 2e-13)
            self.assertEqual("doubtful" in warnings, is_doubtful)
            self.assertEqual(result["solver_error"] > 1e-7, is_doubtful)


if __name__ == "__main__":
    unittest.main()
