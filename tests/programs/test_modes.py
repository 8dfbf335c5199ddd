"""Natural frequencies and eigenvalues, against closed forms."""

import itertools
import math
import unittest

import meshio
import numpy
from support import TWO_BOXES, ProgramTest


def box_eigenvalues(lengths, first, count):
    numbers = itertools.product(range(first, 8), repeat=len(lengths))
    return sorted(sum((math.pi * n / a) ** 2 for n, a in zip(own, lengths)) for own in numbers)[
        :count
    ]


class Scalar(ProgramTest):
    def test_no_repeated_eigenvalue_is_missed_or_found_twice(self):
        options = [
            "--mesh=cube:4",
            "--degree=4",
            "--dirichlet=all: 0",
            "--capacity=0.5",
            "--modes=17",
        ]
        for ranks in (1, 3):
            found = self.result(*options, ranks=ranks)["eigenvalues"]
            numpy.testing.assert_allclose(
                found, 2 * numpy.array(box_eigenvalues([1] * 3, 1, 17)), rtol=2e-3
            )

    def test_a_tight_cluster_is_resolved(self):
        options = ["--mesh=square:8", "--degree=3", "--reaction=1e6", "--dirichlet=all: 0"]
        found = numpy.array(self.result(*options, "--modes=4")["eigenvalues"]) - 1e6
        numpy.testing.assert_allclose(found, box_eigenvalues([1, 1], 1, 4), atol=0.1)

    def test_few_dofs_with_mass(self):
        options = ["--mesh=square:8", "--dirichlet=0: 0", "--modes=4"]
        corner = "--capacity=(x > 0.875)*(y > 0.875)"
        numpy.testing.assert_allclose(
            self.result(*options, corner)["eigenvalues"],
            self.result(*options, corner + " + 1e-9")["eigenvalues"],
            rtol=1e-5,
        )

    def test_slivers_give_no_false_modes(self):
        for length in (0.6, 0.5001, 0.5000001):
            options = [
                "--mesh=cube:4",
                "--degree=4",
                f"--level-set=x - {length}",
                "--diffusion=outside: 0",
            ]
            result = self.result(*options, "--modes=7")
            self.assertLess(result["iterations"], 16)
            found = result["eigenvalues"]
            numpy.testing.assert_allclose(found, box_eigenvalues([length, 1, 1], 0, 7), rtol=1e-5)

    def test_errors_cover_the_truth(self):
        exact = numpy.array(box_eigenvalues([1, 1], 0, 6))
        options = ["--mesh=square:4", "--modes=6"]
        for more, accuracy in (
            (["--estimate"], 0.01),
            (["--accuracy=1e-7"], 1e-7),
            (["--accuracy=1e-3", "--degree=2"], 1e-3),
        ):
            result = self.result(*options, *more, ranks=2)
            errors = numpy.array(result["errors"]["eigenvalues"])
            self.assertTrue(all(abs(result["eigenvalues"] - exact) <= errors), (result, more))
            self.assertTrue(all(errors <= 1.01 * accuracy * exact), (errors, more))

    def test_mistakes(self):
        self.assert_refused(
            ["10 modes", "only 9 DoFs"],
            "--mesh=square:2",
            "--dirichlet=all: 0",
            "--modes=10",
            ranks=2,
        )
        self.assert_refused(["at least 1"], "--mesh=square:2", "--modes=0")
        self.write("two.prm", "subsection a\nend\nsubsection b\nend\n")
        self.assert_refused(["2 load cases"], "two.prm", "--mesh=square:2", "--modes=1")
        self.assert_refused(["linear"], "--mesh=square:2", "--modes=1", "--diffusion=1 + u")


class Elastic(ProgramTest):
    program = "dogip-elasticity"
    material = ["--young=4", "--poisson=0", "--density=9"]

    def test_a_rod_has_its_frequencies_and_effective_masses(self):
        options = ["--mesh=square:4", "--degree=5", *self.material, "--displacement=0: 0; 0"]
        options += ["--sliding=2", "--sliding=3", "--modes=1", "--pressure=1: 5"]
        result = self.result(*options)
        self.assert_close(result["frequencies"][0], 2 / 3 / 4, 1e-7)
        numpy.testing.assert_allclose(
            result["effective_masses"][0], [9 * 8 / math.pi**2, 0], atol=1e-3
        )
        run = self.run_program(*options)
        self.assertIn("ignores: --pressure", run.stderr)
        self.assertRegex(run.stdout, r"\n1 +0\.1666667 +81\.1 +0\.0\n")

    def test_a_free_body_has_six_zeros_which_carry_its_mass(self):
        result = self.result(
            self.mesh(TWO_BOXES, "-3"), *self.material, "--degree=3", "--modes=12", ranks=2
        )
        self.assertEqual(result["frequencies"][:6], [0] * 6)
        self.assertGreater(result["frequencies"][6], 0.05)
        # Without Poisson's effect, the first axial mode is that of a rod.
        self.assertLess(min(abs(f - 2 / 3 / 4) for f in result["frequencies"]), 1e-5)
        numpy.testing.assert_allclose(result["effective_masses"][:3], 18 * numpy.eye(3), atol=1e-8)
        numpy.testing.assert_allclose(result["effective_masses"][3:], 0, atol=1e-8)

    def test_the_modes_in_the_file_do_not_depend_on_the_ranks(self):
        # The mesh has a threefold symmetry, and so eigenvalues that are exactly double.
        options = [
            "--mesh=cube:3",
            *self.material,
            "--modes=11",
            "--tolerance=1e-11",
            "--output=modes.vtu",
        ]
        files = []
        for ranks in (1, 3):
            self.result(*options, ranks=ranks)
            mesh = meshio.read(self.folder / "modes.vtu")
            order = numpy.lexsort(mesh.points.round(9).T)
            files.append([mesh.point_data[f"mode_{j:02}"][order] for j in range(1, 12)])
        numpy.testing.assert_allclose(*files, atol=1e-4)
        numpy.testing.assert_allclose(files[0][0], numpy.tile([1 / 3, 0, 0], (343, 1)), atol=1e-9)

    def test_mistakes(self):
        body = ["--mesh=square:2", "--young=1", "--poisson=0.3", "--modes=2"]
        self.assert_refused(["--density"], *body)
        self.assert_refused(["--density", "negative"], *body, "--density=x - 0.5", ranks=2)
        boxes = self.mesh(TWO_BOXES, "-3")
        self.assert_refused(["--density has no value", "b"], boxes, *body[1:], "--density=a: 1")


if __name__ == "__main__":
    unittest.main()
