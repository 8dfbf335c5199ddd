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


class Bounds(ProgramTest):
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


if __name__ == "__main__":
    unittest.main()
