"""The command line of dogip-solve, its output, and its answers to mistakes."""

import math
import os
import re
import subprocess
import unittest
from pathlib import Path

import meshio
import numpy

import samples
from support import LINEAR, ProgramTest


class Answers(ProgramTest):
    def test_more_ranks_than_cells(self):
        result = self.result(
            "--mesh=square:1", "--degree=3", "--source=-4", "--dirichlet=all: x^2 + y^2", ranks=4
        )
        self.assertEqual((result["n_dofs"], result["n_cells"], result["n_ranks"]), (16, 2, 4))
        self.assert_close(result["energy"], 8 / 3)
        self.assert_close(result["integral"], 2 / 3)
        self.assert_close(result["l2_norm"], math.sqrt(28 / 45))

    def test_tags_of_the_cube_with_each_method(self):
        for method in (["--kernel", "nodal"], ["--preconditioner", "amg"], ["--degree", "1"]):
            result = self.result(
                "--mesh",
                "cube:3",
                "--diffusion",
                "1;0;0; 0;2;0; 0;0;4",
                "--dirichlet",
                "4: 1",
                "--neumann",
                "5: 8",
                *method,
                ranks=3,
            )
            self.assert_close(result["integral"], 2)
            self.assert_close(result["energy"], 16)

    def test_expressions(self):
        projection = ["--mesh", "square:2", "--diffusion", "0", "--reaction", "1", "--source"]
        for source, integral in [
            ("0: x < 0.5 ? 1 : y > 0.5 ? 2 : 4", 2),
            ("if (x <= 0.5 && y != 7, 0, pi)", math.pi / 2),
        ]:
            self.assert_close(self.result(*projection, source)["integral"], integral)

    def test_formulas_on_arrays_mean_what_they_mean_at_a_point(self):
        # A condition hands the whole formula to muParser.
        projection = ["--mesh=square:3", "--diffusion=0", "--reaction=1", "--source"]
        for formula in [
            "-x^2 + 2^-y - x/(1 + y)/3 - -x * +y + x^2^0.5^0 + z",
            "sin(3*x)*cos (y + z)^2 - exp(-x) + sin(1000 + y) + exp(-800 - x) + sqrt(1 + x) * pi",
        ]:
            fast, plain = (self.result(*projection, f) for f in (formula, f"1 ? {formula} : 0"))
            self.assert_close(fast["l2_norm"], plain["l2_norm"], 1e-11)

    def test_a_tag_takes_precedence_over_all(self):
        result = self.result(
            "--mesh", "square:2", "--neumann", "all: 0", "--neumann", "1: 1", "--dirichlet", "0: 0"
        )
        self.assert_close(result["integral"], 0.5)

    def test_level_set_counts_its_cut_cells(self):
        result = self.result(
            "--mesh",
            "square:4",
            "--level-set",
            "x - 0.3",
            *LINEAR[:1],
            "all: y",
            "--diffusion",
            "inside: 11",
        )
        self.assertEqual(result["n_cut_cells"], 8)
        self.assert_close(result["energy"], 4)

    def test_warnings(self):
        run = self.run_program(
            "--mesh",
            "square:3",
            "--diffusion",
            "1 + ((x + y^2 - 0.7)^2)^0.1",
            "--tolerance",
            "1e-20",
            *LINEAR,
            ranks=2,
        )
        self.assertEqual(run.returncode, 0)
        self.assertRegex(run.stderr, r"tolerance on \d+ cells; the estimated relative error")
        self.assertEqual(run.stderr.count("Warning"), 1)

    def test_an_integration_error_near_the_tolerance_gets_no_warning(self):
        rough = ["--mesh=square:3", "--diffusion=1 + ((x + y^2 - 0.7)^2)^0.1", *LINEAR]
        error = self.result(*rough)["integration_error"]
        for tolerance, expected in [(error / 3, "^$"), (error / 100, "did not reach")]:
            _, warnings = self.result_and_warnings(*rough, f"--integration-tolerance={tolerance}")
            self.assertRegex(warnings, expected)

    def test_warns_of_what_a_level_set_does_not_do(self):
        thin = ["--mesh", "cube:1", *LINEAR, "--level-set", "sqrt((x - 0.37)^2) - 0.0002"]
        self.assertIn("no effect", self.run_program(*thin).stderr)
        self.assertIn("did not reach", self.run_program(*thin, "--diffusion=inside: 9").stderr)

    def test_compatibility_is_judged_by_the_error_that_the_integration_made(self):
        self.assert_refused(
            ["not compatible"], "--mesh=square:8", "--source=1", "--integration-tolerance=0.1"
        )
        result = self.result("--mesh=square:4", "--source=if(x < 0.3, 7, -3)", "--degree=4")
        self.assert_close(result["energy"], 2.1**2 / 3, 1e-2)

    def test_help_and_version(self):
        self.assertEqual(self.run_program("--help", ranks=2).stdout.count("Examples:"), 1)
        self.assertRegex(self.run_program("--version").stdout, r"^dogip-solve \d+\.\d+")

    def test_parameter_file_as_windows_saves_it(self):
        mesh = samples.gmsh_squares(self.folder)[2].read_bytes()
        self.write("é d/my mesh.MSH", b"\xef\xbb\xbf" + mesh.replace(b"\n", b"\r\n"))
        lines = [
            "\ufeff# comment",
            "set mesh = my mesh.MSH",
            "set degree = 3",
            "set json = true",
            "set dirichlet = côté gauche: 1.5",
            "set dirichlet = 12: 7",
            "set output = u.vtu",
        ]
        self.write("é d/case.PRM", "\r\n".join(lines))
        result = self.result("é d/case.PRM", "--neumann", "12: 2", ranks=2)
        self.assertEqual(result["degree"], 3)
        self.assert_close(result["integral"], 2.5)
        self.assertTrue((self.folder / "é d/u.vtu").exists())

    def test_output_holds_the_solution_at_all_nodes(self):
        for mesh, degree, n_points in [("square:3", 2, 49), ("cube:2", 5, 1331)]:
            exact = f"x^{degree} + y"
            self.result(
                "--mesh",
                mesh,
                "--degree",
                degree,
                "--diffusion",
                "0",
                "--reaction",
                "1",
                "--source",
                exact,
                "--tolerance",
                "1e-13",
                "--output",
                "u.vtu",
            )
            written = meshio.read(self.folder / "u.vtu")
            x, y, _ = written.points.T
            self.assertEqual(len(x), n_points)
            numpy.testing.assert_allclose(
                written.point_data["u"].ravel(), x**degree + y, atol=1e-9
            )
            # The first node on the first edge.
            cell = written.points[written.cells[0].data[0]]
            numpy.testing.assert_allclose(
                cell[3 + mesh.startswith("cube")],
                cell[0] + (cell[1] - cell[0]) / degree,
                atol=1e-14,
            )

    def test_output_of_several_ranks_is_one_mesh(self):
        self.result("--mesh", "cube:3", "--output", "u.vtu", ranks=3)
        self.assertEqual(self.result("--mesh", "u.vtu", *LINEAR)["n_dofs"], 343)


class Mistakes(ProgramTest):
    def test_each_gets_one_message(self):
        square = ["--mesh", "square:2"]
        self.write("bad.prm", "set mesh = square:2\nset degre = 3\n")
        for phrases, arguments in [
            (["--mesh is required"], []),
            (["--colour"], [*square, "--colour", "red"]),
            (["degre", "Line <2>", "degree"], ["bad.prm"]),
            (["none.msh", "No such file"], ["--mesh", "none.msh"]),
            (["positive whole number"], ["--mesh", "square:-1"]),
            (["limits"], ["--mesh", "cube:100000"]),
            (["1 to 6"], ["--mesh", "cube:2", "--degree", "7"]),
            (["--degree", "2.5"], [*square, "--degree", "2.5"]),
            (["--tolerance", "0,1"], [*square, "--tolerance", "0,1"]),
            (["1,5", "point"], [*square, "--diffusion", "1,5"]),
            (["x=3", "=="], [*square, "--source", "x=3"]),
            (["chain", "&&"], [*square, "--source", "if(0.2 < x < 0.4, 1, 0)"]),
            (["sin(x", "--source"], [*square, "--source", "sin(x"]),
            (["1, 2 or 4 components"], [*square, "--diffusion", "1;2;3"]),
            (["TAG"], [*square, "--dirichlet", "1"]),
            (["'7'", "0, 1, 2, 3"], [*square, "--dirichlet", "7: 1"]),
            (["same part"], [*square, "--dirichlet", "1: 1", "--neumann", "1: 2"]),
            (["--level-set"], [*square, "--diffusion", "inside: 2"]),
            (["--image"], [*square, "--diffusion", "grey"]),
            (["not a finite number"], [*square, "--dirichlet", "all: 1/x"]),
            (["not compatible"], [*square, "--source", "1"]),
            (["vanish"], [*square, "--diffusion", "0"]),
        ]:
            with self.subTest(arguments):
                self.assert_refused(phrases, *arguments)

    def test_an_error_on_one_rank_ends_all(self):
        self.assert_refused(
            ["negative", "at ("],
            "--mesh",
            "square:9",
            *LINEAR,
            "--diffusion",
            "1.9 - x - y",
            ranks=3,
        )
        self.assert_refused(["none.msh"], "--mesh", "none.msh", ranks=3)

    def test_a_problem_that_is_too_large_is_refused_before_its_mesh_is_built(self):
        # The mesh alone has 3·10⁷ cells, and a scalar problem on it would fit the index type.
        self.program = "dogip-elasticity"
        body = ["--mesh=cube:170", "--degree=6", "--young=1", "--poisson=0.3"]
        self.assert_refused(["DoFs"], *body)


class Start(ProgramTest):
    def loaded_components(self, **settings):
        """The components of Open MPI that a run without a launcher has opened."""
        environment = {name: value for name, value in os.environ.items() if "_MCA_" not in name}
        environment |= {"HOME": str(self.folder), "OMPI_MCA_btl_base_verbose": "100"} | settings
        command = [Path(os.environ["DOGIP_BIN"]) / self.program, "--version"]
        run = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        return set(re.findall(r"found loaded component (\w+)", run.stderr))

    def test_no_network_is_probed_unless_the_user_has_chosen_one(self):
        chosen = self.loaded_components(OMPI_MCA_btl="self,tcp")
        if not chosen:
            self.skipTest("This MPI is not Open MPI.")
        self.assertEqual(chosen, {"self", "tcp"})
        self.assertEqual(self.loaded_components(), {"self"})
        (self.folder / ".openmpi").mkdir()
        self.write(".openmpi/mca-params.conf", "btl = self,tcp\n")
        self.assertEqual(self.loaded_components(), chosen)


if __name__ == "__main__":
    unittest.main()
