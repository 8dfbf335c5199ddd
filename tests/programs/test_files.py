"""Meshes and images in the forms in which users have them."""

import math
import re
import subprocess
import unittest

import meshio
import numpy
import tifffile

import samples
from samples import BALL, GROUPS, SQUARE
from support import DISC, LINEAR, ProgramTest


class Meshes(ProgramTest):
    def test_gmsh_versions_with_overlapping_groups(self):
        parts = samples.gmsh(self.folder, "parts.msh", SQUARE + GROUPS, "-part", "2")
        for path in [*samples.gmsh_squares(self.folder), parts]:
            with self.subTest(path.name):
                result = self.result(
                    "--mesh",
                    path,
                    "--diffusion",
                    "thin: 1",
                    "--diffusion",
                    "6: 3",
                    "--dirichlet",
                    "côté gauche: 0",
                    "--dirichlet",
                    "12: 1",
                )
                self.assert_close(result["volume"], 1)
                self.assert_close(result["energy"], 2)
        result = self.result(
            "--mesh", path, "--source", "both: 12", "--dirichlet", "ends: 0", ranks=3
        )
        self.assert_close(result["integral"], 1)
        seam = self.result("--mesh", path, "--dirichlet=ends: 0", "--dirichlet=seam: 1")
        self.assert_close(seam["energy"], 16 / 3)
        self.assert_refused(["'gold'", "5 (thin), 6 (wide)"], "--mesh", path, "--source", "gold: 0")
        self.assert_refused(["same part"], "--mesh", path, "--source=thin: 0", "--source=both: 1")

    def test_vtk_vtu_and_medit_with_materials_and_boundaries(self):
        for path in samples.triangle_files(self.folder):
            with self.subTest(path.name):
                result = self.result(
                    "--mesh",
                    path,
                    "--diffusion",
                    "5: 2",
                    "--diffusion",
                    "6: 8",
                    "--dirichlet",
                    "11: 0",
                    "--dirichlet",
                    "12: 1",
                    "--degree",
                    "1",
                )
                self.assertEqual(result["n_dofs"], 4)
                self.assert_close(result["energy"], 5)

    def test_abaqus_sets_surfaces_and_placement(self):
        path = self.write("cube.INP", samples.ABAQUS.replace("\n", "\r\n"))
        result = self.result("--mesh", path, "--dirichlet", "Top: 0", "--neumann", "Bottom: 1")
        self.assert_close(result["energy"], 8)
        result = self.result(
            "--mesh", path, "--diffusion", "0", "--reaction", "1", "--source", "Gold: x + 10 * y"
        )
        self.assert_close(result["integral"], 8 / 3 * (-1 + 10 * 2))

    def test_abaqus_node_sets_on_the_node_keyword(self):
        path = self.write(
            "square.inp",
            "*NODE, NSET=Left\n1, 0, 0\n4, 0, 1\n*NODE, NSET=Right\n2, 2, 0\n3, 2, 1\n"
            "*ELEMENT, TYPE=DC2D3\n1, 1, 2, 3\n2, 1, 3, 4\n",
        )
        result = self.result("--mesh", path, "--dirichlet", "Left: 0", "--dirichlet", "Right: 1")
        self.assert_close(result["energy"], 0.5)

    def test_vtk_string_arrays_are_skipped(self):
        for binary, strings in [
            (False, b"a%20b\n\n"),
            (True, b"\xc3a b\x80\x46" + 70 * b"x" + b"\n"),
        ]:
            meshio.vtk.write(self.folder / "a.vtk", samples.two_triangles(), binary=binary)
            field = b"FIELD FieldData 1\nTitle 1 2 string\n" + strings
            content = (self.folder / "a.vtk").read_bytes().replace(b"POINTS", field + b"POINTS")
            result = self.result("--mesh", self.write("b.vtk", content), *LINEAR)
            self.assert_close(result["energy"], 5)

    def test_curved_output_of_several_ranks_reads_back_as_one_mesh(self):
        ball = samples.gmsh(self.folder, "ball.msh", BALL, "-order", "2")
        expected = self.result("--mesh", ball, *LINEAR, "--output", "u.vtu", ranks=3)
        self.assertEqual(self.result("--mesh", "u.vtu", *LINEAR)["n_dofs"], expected["n_dofs"])
        written = meshio.read(self.folder / "u.vtu")
        self.assertEqual(len(written.cells_dict["tetra10"]), expected["n_cells"])
        self.assertEqual(len(written.points), expected["n_dofs"])
        exact = written.points @ [1, 2, 0]
        numpy.testing.assert_allclose(written.point_data["u"].ravel(), exact, atol=1e-7)

    def test_second_order_files_give_curved_cells(self):
        first = samples.gmsh(self.folder, "ball.msh", BALL, "-order", "2")
        expected = self.result("--mesh", first, *LINEAR)
        self.assert_close(expected["volume"], 4 * math.pi / 3, 2e-3)
        self.assert_close(expected["energy"], 5 * expected["volume"])
        mesh = meshio.read(first)
        cells = mesh.cells_dict["tetra10"]
        cells[::2] = cells[::2][:, [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]]
        meshio.write(self.folder / "flipped.vtu", meshio.Mesh(mesh.points, [("tetra10", cells)]))
        others = [
            samples.gmsh(self.folder, f"ball.{extension}", BALL, "-order", "2")
            for extension in ("vtk", "inp", "mesh")
        ]
        for path in ["flipped.vtu", *others]:
            with self.subTest(path):
                result = self.result("--mesh", path, *LINEAR, ranks=2)
                self.assertEqual(result["n_dofs"], expected["n_dofs"])
                self.assert_close(result["volume"], expected["volume"])

    def test_a_file_is_never_run_as_a_script(self):
        script = 'Printf("ran") > "evidence";\n'
        self.assert_refused(["never run"], "--mesh", self.write("script.msh", script + SQUARE))
        path = samples.gmsh(self.folder, "plain.msh", SQUARE)
        self.write("plain.msh.opt", script)
        self.assert_close(self.result("--mesh", path, *LINEAR)["energy"], 5)
        self.assertFalse((self.folder / "evidence").exists())
        self.assert_refused(["another"], "--mesh", self.write("a.inp", "*Include, input=plain.msh"))

    def test_refusals_name_the_cause(self):
        def vtk(points, kind, cells):
            path = self.folder / f"{len(list(self.folder.iterdir()))}.vtk"
            meshio.write(path, meshio.Mesh(numpy.array(points, float), [(kind, cells)]))
            return path

        corners = [[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        header = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n"
        for phrase, path in [
            (
                "quadrilaterals",
                samples.gmsh(self.folder, "q.msh", SQUARE + "Recombine Surface{2};"),
            ),
            ("hexahedra", vtk(corners, "hexahedron", [list(range(8))])),
            ("surface in 3D", vtk(corners, "triangle", [[0, 1, 2], [0, 2, 4]])),
            ("is flat", vtk(corners, "tetra", [[0, 1, 2, 3]])),
            ("tangled", vtk(corners, "triangle", [[0, 1, 2], [0, 1, 3]])),
            ("do not share", vtk(corners + corners, "triangle", [[0, 1, 2], [0, 10, 3]])),
            ("no triangles", vtk(corners, "line", [[0, 1]])),
            ("cannot hold", self.write("huge.msh", header + "4000000000\n1 0 0 0\n$EndNodes\n")),
            ("decimal point", self.write("comma.msh", header + "1\n1 0,5 0 0\n$EndNodes\n")),
            ("XDMF", self.write("a.xdmf", '<?xml version="1.0"?><Xdmf><Domain/></Xdmf>')),
            ("UNV", samples.gmsh(self.folder, "a.unv", SQUARE)),
            ("Nastran", samples.gmsh(self.folder, "a.bdf", SQUARE)),
            ("CAD file", samples.gmsh(self.folder, "a.step", DISC)),
            ("TetGen", self.write("a.ele", "# cells\n1 4 0\n1 1 2 3 4\n")),
            ("empty", self.write("empty.msh", "")),
        ]:
            with self.subTest(phrase):
                self.assert_refused([phrase], "--mesh", path, *LINEAR)

    def test_the_advice_for_a_unv_file_keeps_its_groups(self):
        self.mesh(DISC + 'Physical Surface(1) = {1}; Physical Curve("rim") = {1};', "-2")
        subprocess.run(["gmsh", "-v", "1", "-0", "part.msh", "-o", "a.unv"], cwd=self.folder)
        # Salome calls the dataset of the groups 2467.
        self.write("mesh.unv", (self.folder / "a.unv").read_text().replace("  2477\n", "  2467\n"))
        advice = re.search("sed .* mesh.msh", self.run_program("--mesh=mesh.unv").stderr)
        subprocess.run(advice[0], shell=True, cwd=self.folder, check=True, capture_output=True)
        tags = self.result("--info", "--mesh=mesh.msh")["mesh"]["tags"]
        self.assertIn("rim", [tag["name"] for tag in tags])

    def test_truncated_files(self):
        paths = [
            *samples.gmsh_squares(self.folder)[1:3],
            self.write("cube.inp", samples.ABAQUS),
            *samples.triangle_files(self.folder)[::4],
        ]
        for path in paths:
            with self.subTest(path.name):
                content = path.read_bytes()
                self.assert_refused(
                    ["truncated"], "--mesh", self.write("cut", content[: len(content) // 3])
                )


class Invariance(ProgramTest):
    def test_the_answer_does_not_depend_on_numbering_placement_or_ranks(self):
        mesh = meshio.read(samples.gmsh(self.folder, "ball.msh", BALL))
        energies = []
        for seed, scale in enumerate([1, 1e-7, 1e6, 1]):
            random = numpy.random.default_rng(seed)
            order = random.permutation(len(mesh.points))
            cells = random.permuted(numpy.argsort(order)[mesh.cells_dict["tetra"]], axis=1)
            rotation = numpy.linalg.qr(random.normal(size=(3, 3)))[0]
            shift = 100 * random.normal(size=3)
            points = scale * (mesh.points[order] @ rotation.T + shift)
            meshio.write(
                self.folder / "moved.vtu",
                meshio.Mesh(points, [("tetra", random.permutation(cells))]),
            )
            x, y, z = (
                "("
                + " + ".join(
                    f"({factor!r}) * ({name} / {scale} - ({offset!r}))"
                    for factor, name, offset in zip(column, "xyz", shift.tolist())
                )
                + ")"
                for column in rotation.T.tolist()
            )
            result = self.result(
                "--mesh",
                "moved.vtu",
                "--degree",
                "3",
                "--dirichlet",
                f"all: {x} * {y}",
                "--level-set",
                f"{x} + 0.3 * {z} - 0.1",
                "--diffusion",
                f"inside: 20 + 9 * sin({y})",
                "--source",
                f"exp({z}) / {scale}^2",
                "--integration-tolerance",
                "1e-10",
                ranks=1 + seed % 3,
            )
            energies.append(result["energy"] / scale)
        for energy in energies[1:]:
            self.assert_close(energy, energies[0], 1e-8)


class Images(ProgramTest):
    projection = ["--diffusion", "0", "--reaction", "1", "--degree", "1", "--source"]

    def test_each_type_and_order_puts_the_voxels_in_their_place(self):
        for dim, mesh in [(2, "square:3"), (3, "cube:2")]:
            values = samples.greys(dim)
            centres = numpy.meshgrid(
                *[(numpy.arange(n) + 0.5) / n for n in values.shape], indexing="ij"
            )[::-1]
            expected = numpy.mean(values * sum(3**i * centres[i] for i in range(dim)))
            for path in samples.image_files(self.folder, dim)[dim % 2 :: 4 - dim]:
                with self.subTest(path.name):
                    result = self.result(
                        "--mesh", mesh, "--image", path, *self.projection, "grey * (x + 3*y + 9*z)"
                    )
                    self.assert_close(result["integral"], expected)

    def test_refusals_name_the_cause(self):
        tifffile.imwrite(self.folder / "rgb.tif", numpy.eye(3, dtype="u1")[None], photometric="rgb")
        numpy.save(self.folder / "complex.npy", numpy.ones((2, 2), complex))
        for name in ("4d.tif", "4d.ome.tif"):
            tifffile.imwrite(self.folder / name, numpy.ones((2, 5, 8, 9), "u1"))
        whole = samples.image_files(self.folder, 3)
        for phrase, path in [
            ("channels", "rgb.tif"),
            ("hyperstack", "4d.tif"),
            ("hyperstack", "4d.ome.tif"),
            ("c16", "complex.npy"),
            ("is 3D", whole[0]),
            ("truncated", self.write("a.npy", whole[0].read_bytes()[:-9])),
            ("truncated", self.write("a.tif", (self.folder / "3d-u2.TIF").read_bytes()[:2000])),
            ("neither", self.write("a.png", b"GIF89a")),
        ]:
            with self.subTest(phrase):
                self.assert_refused(
                    [phrase], "--mesh", "square:2", "--image", path, *self.projection, "grey"
                )


if __name__ == "__main__":
    unittest.main()
