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

    def test_pores_with_the_advised_coefficient(self):
        pores = ["--diffusion", "inside: 1e-6", "--cells", "16", "--degree", "3"]
        result = self.result(*SQUARE[:4], *pores)
        self.assert_brackets(result, math.sqrt((1 + 3e-6) / (3 + 1e-6)) * numpy.eye(2))
        self.assertLess(result["gap"], 0.01)

    def test_mistakes(self):
        self.assert_refused(["zero", "small coefficient"], *self.image([[0, 1], [1, 1]]), ranks=2)
        self.assert_refused(["negative"], "--dim", "2", "--diffusion", "-1")
        self.assert_refused(["--image", "--dim"], "--diffusion", "1")
        self.assert_refused(["--cells"], *SQUARE, "--cells", "0")


if __name__ == "__main__":
    unittest.main()
