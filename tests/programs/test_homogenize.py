"""dogip-homogenize against media whose effective conductivity is known."""

import math
import unittest

import meshio
import numpy

from support import ProgramTest

SQUARE = [
    "--dim",
    "2",
    "--level-set",
    "max(abs(x - 0.5), abs(y - 0.5)) - 0.25",
    "--diffusion",
    "inside: 10",
    "--diffusion",
    "outside: 1",
]


class Medium(ProgramTest):
    program = "dogip-homogenize"

    def image(self, values):
        numpy.save(self.folder / "image.npy", numpy.array(values))
        return ["--image", "image.npy", "--diffusion", "grey"]

    def assert_brackets(self, result, exact):
        chain = [
            result["reuss"],
            result.get("lower", result["reuss"]),
            exact,
            result["upper"],
            result["voigt"],
        ]
        for below, above in zip(chain, chain[1:]):
            self.assertGreater(numpy.linalg.eigvalsh(numpy.subtract(above, below)).min(), -1e-10)


class Bounds(Medium):
    def test_laminates(self):
        layers = [1, 1, 10, 10, 10]
        harmonic, arithmetic = 1 / 0.46, 6.4
        for values, exact in [
            ([layers] * 3, [harmonic, arithmetic]),
            ([[layers] * 2], [harmonic, arithmetic, arithmetic]),
        ]:
            fitted = self.result(*self.image(values), "--cells", "5", "--output", "w.vtu")
            for key in {"upper", "lower"} & set(fitted):
                numpy.testing.assert_allclose(fitted[key], numpy.diag(exact), atol=1e-10)
            numpy.testing.assert_allclose(
                fitted["reuss"], harmonic * numpy.eye(len(exact)), atol=1e-12
            )
            output = meshio.read(self.folder / "w.vtu")
            numpy.testing.assert_allclose(output.cell_data["flux_x"][0][:, 0], harmonic, atol=1e-8)
            numpy.testing.assert_allclose(output.point_data["corrector_y"], 0, atol=1e-8)

            unfitted = self.result(*self.image(values), "--cells", "7", "--degree", "3", ranks=3)
            self.assert_brackets(unfitted, numpy.diag(exact))
            self.assertGreater(unfitted["upper"][0][0], harmonic + 1e-3)

    def test_a_constant_tensor_is_its_own_bound(self):
        for tensor in ([[3, 1], [1, 2]], [[3, 1, 0.5], [1, 2, 0], [0.5, 0, 4]]):
            result = self.result(
                "--dim",
                len(tensor),
                "--cells",
                "1",
                "--diffusion",
                ";".join(map(str, sum(tensor, []))),
            )
            for key in {"upper", "lower", "voigt", "reuss"} & set(result):
                numpy.testing.assert_allclose(result[key], tensor, atol=1e-12)

    def test_obnosov_square_inclusion(self):
        for cells, degree in [(1, 1), (2, 8), (7, 3), (10, 2), (32, 4)]:
            result = self.result(*SQUARE, "--cells", cells, "--degree", degree, ranks=2)
            self.assert_brackets(result, math.sqrt(31 / 13) * numpy.eye(2))
        self.assertLess(result["upper"][0][0] - result["lower"][0][0], 1e-3)

    def test_checkerboard(self):
        result = self.result(*self.image([[1, 9], [9, 1]]))
        self.assert_brackets(result, 3 * numpy.eye(2))
        self.assertLess(result["gap"], 0.05)

    def test_bounds_hold_however_early_the_solver_stops(self):
        result = self.result(*SQUARE, "--cells", "16", "--tolerance", "0.05")
        self.assert_brackets(result, math.sqrt(31 / 13) * numpy.eye(2))

    def test_no_bounds_are_claimed_where_the_integration_fails(self):
        stripes = ["--dim=2", "--cells=2", "--diffusion=if(sin(2*pi*2000*x) > 0.5, 100, 1)"]
        self.assertFalse(self.result(*stripes)["bounds_hold"])
        self.assertNotIn("lies between", self.run_program(*stripes).stdout)
        self.assertTrue(self.result(*SQUARE, "--cells=4")["bounds_hold"])

    def test_a_single_row_of_voxels(self):
        result = self.result(*self.image([[1, 1, 10, 10, 10]]), "--cells", "5", "--degree", "1")
        numpy.testing.assert_allclose(result["upper"], numpy.diag([1 / 0.46, 6.4]), atol=1e-10)

    def test_pores_that_conduct_a_little(self):
        pores = ["--diffusion", "inside: 1e-6", "--cells", "16", "--degree", "3"]
        result = self.result(*SQUARE[:4], *pores)
        self.assert_brackets(result, math.sqrt((1 + 3e-6) / (3 + 1e-6)) * numpy.eye(2))
        self.assertLess(result["gap"], 0.01)

    def test_empty_pores(self):
        pores = [*SQUARE[:4], "--diffusion=inside: 0", "--cells=16", "--degree=4"]
        for result in (self.result(*pores), self.result(*self.image([[0, 1], [1, 1]]), ranks=2)):
            self.assert_brackets(result, math.sqrt(1 / 3) * numpy.eye(2))
            self.assert_close(result["upper"][0][0], math.sqrt(1 / 3), 1e-3)

    def test_pores_that_block_a_direction(self):
        slit = ["--dim=2", "--cells=16", "--level-set=x - 0.3", "--diffusion=inside: 0"]
        for fit in ([], ["--fit"]):
            result, warnings = self.result_and_warnings(*slit, *fit)
            numpy.testing.assert_allclose(result["upper"], numpy.diag([0, 0.7]), atol=1e-10)
            self.assertEqual(warnings, "")

    def test_a_fitted_disc_across_the_periodic_sides(self):
        # Rayleigh's array of discs: the same value as between two plates.
        disc = "--level-set=(fmod(x + 0.6, 1) - 0.5)^2 + (fmod(y + 0.37, 1) - 0.5)^2 - 0.09"
        options = ["--dim=2", disc, "--diffusion=inside: 100", "--fit", "--cells=24", "--degree=3"]
        result = self.result(*options, ranks=3)
        for key in ("lower", "upper"):
            numpy.testing.assert_allclose(result[key], 1.7688024985 * numpy.eye(2), atol=5e-6)
        self.assertIn("fitted shape", self.run_program(*options).stdout)

    def test_minimal_surfaces_with_empty_pores_converge_fast(self):
        gyroid = "sin(2*pi*x)*cos(2*pi*y) + sin(2*pi*y)*cos(2*pi*z) + sin(2*pi*z)*cos(2*pi*x)"
        for surface in (gyroid, "cos(2*pi*x) + cos(2*pi*y) + cos(2*pi*z)"):
            options = ["--dim=3", "--level-set", surface, "--diffusion=inside: 0", "--cells=6"]
            options.append("--integration-tolerance=1e-6")
            values = [self.result(*options, "--degree", k)["upper"][0][0] for k in (1, 2, 3)]
            self.assertLess(0, values[1] - values[2])
            self.assertLess(values[1] - values[2], (values[0] - values[1]) / 8)

    def test_mistakes(self):
        self.assert_refused(["vanish"], *self.image([[0, 0], [0, 0]]), ranks=2)
        self.assert_refused(["negative"], "--dim", "2", "--diffusion", "-1")
        self.assert_refused(["--image", "--dim"], "--diffusion", "1")
        self.assert_refused(["--cells"], *SQUARE, "--cells", "0")


class BoundsIn3D(Medium):
    def test_obnosov_square_as_a_prism(self):
        result = self.result("--dim=3", *SQUARE[2:], "--cells=16", "--degree=3", ranks=2)
        self.assert_brackets(result, numpy.diag([math.sqrt(31 / 13)] * 2 + [3.25]))
        self.assertLess(result["upper"][0][0] / result["lower"][0][0], 1.005)

    def test_random_images_and_tensors_keep_the_order_across_meshes(self):
        random = numpy.random.default_rng(17)
        for trial in range(6):
            options = self.image(10 ** random.uniform(-1, 1, random.integers(2, 5, 3)))
            if trial % 2:
                a, b = (f"{value} * min(grey, 1)" for value in random.uniform(-0.4, 0.4, 2))
                options[-1] = f"grey; {a}; 0; {a}; 1; {b}; 0; {b}; 1 + grey^2"
            spaces = [(4, 1, "moment"), (5, 2, "nodal"), (3, 3, "moment")]
            results = [
                self.result(*options, f"--cells={n}", f"--degree={k}", "--kernel", form, ranks=k)
                for n, k, form in spaces
            ]
            for result in results:
                for other in results:
                    self.assert_brackets(result | {"upper": other["upper"]}, other["upper"])

    def test_a_thin_wall_gets_a_warning_and_gap_finds_it(self):
        wall = self.image([[[1] * 9 + [1e-6] + [1] * 2] * 12] * 12)
        exact = numpy.diag([12 / (11 + 1e6), *[(11 + 1e-6) / 12] * 2])
        result, warnings = self.result_and_warnings(*wall, "--cells=4")
        self.assert_brackets(result, exact)
        self.assertIn("too coarse", warnings)
        strong = "--diffusion=grey; 0; 0; 0; 1e4; 0; 0; 0; 1e4"
        self.assertIn("too coarse", self.result_and_warnings(*wall[:2], strong, "--cells=4")[1])
        result, warnings = self.result_and_warnings(*wall, "--cells=4", "--gap=1e-4")
        self.assertEqual((result["cells"], result["gap"] < 1e-4, warnings), (12, True, ""))
        stopped = self.result_and_warnings(*wall, "--cells=4", "--gap=1e-4", "--memory-limit=0.01")
        self.assertIn("memory", stopped[1])
        self.assertNotIn("lower", self.result(*wall, "--cells=4", "--bounds=upper"))

    def test_a_fitted_ball(self):
        ball = "--level-set=(x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2 - 0.09"
        options = ["--dim=3", ball, "--fit", "--diffusion=inside: 100", "--cells=6", "--degree=3"]
        result = self.result(*options)
        self.assert_close(result["lower"][0][0], 1.37028135, 2e-3)
        self.assertTrue(0 < result["upper"][0][0] - result["lower"][0][0] < 2e-3)

    def test_tables_of_voxels_agree_with_clipping(self):
        options = self.image(numpy.random.default_rng(3).integers(1, 30, (6, 9, 12)))[:2]
        options += ["--cells=4", "--degree=3"]
        table, clipped = (self.result(*options, "--diffusion", d) for d in ("grey", "grey + 0*x"))
        for key in ("upper", "lower", "reuss"):
            numpy.testing.assert_allclose(table[key], clipped[key], atol=1e-8)


class Stiffness(Medium):
    def test_a_laminate_by_backus(self):
        young, poisson = numpy.array([2.0, 2, 30]), numpy.array([0.1, 0.1, 0.35])
        mu = young / (2 + 2 * poisson)
        axial = 2 * mu * (1 - poisson) / (1 - 2 * poisson)
        layers = [*self.image([[young] * 3] * 3)[:2], "--young=grey", "--poisson=grey<9 ? .1 : .35"]
        result = self.result(*layers, "--cells=3", "--output=w.vtu", ranks=2)
        upper, across = numpy.array(result["upper"]), 1 / numpy.mean(1 / axial)
        shears = [mu.mean(), *[1 / numpy.mean(1 / mu)] * 2]
        numpy.testing.assert_allclose(upper.diagonal()[[0, 3, 4, 5]], [across, *shears])
        self.assert_close(upper[0, 1], across * numpy.mean(1 - 2 * mu / axial))
        self.assert_close(result["voigt"][0][0], axial.mean())
        self.assert_close(result["reuss"][3][3], shears[1])
        self.assert_brackets(self.result(*layers, "--cells=1"), upper)

    def test_engineering_constants_with_empty_pores(self):
        strips = [*self.image([[4], [0]])[:2], "--young=grey", "--poisson=0.3", "--plane=stress"]
        summary = self.run_program(*strips, "--cells=8").stdout
        self.assertIn("E_x = 2  E_y = 0\n  G_xy = 0\n", summary)
        self.assert_refused(["--gap"], *strips, "--gap=0.1")


if __name__ == "__main__":
    unittest.main()
