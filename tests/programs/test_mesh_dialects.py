"""The many ways in which programs say the same mesh, and --info."""

import unittest

import meshio
import numpy

import samples
from samples import GROUPS, SQUARE
from support import LINEAR, ProgramTest

NODES = "*Node\n1, 0, 0\n2, 2, 0\n3, 2, 1\n4, 0, 1\n"
CELLS = "*Element, type={0}, elset=lower\n1, 1, 2, 3\n*Element, type={0}, elset=upper\n2, 1, 3, 4\n"


class Dialects(ProgramTest):
    def measures(self, mesh, *options):
        result, self.warnings = self.result_and_warnings("--info", "--mesh", mesh, *options)
        groups = result["mesh"]["materials"] + result["mesh"]["tags"]
        return {group["name"] or group["number"]: round(group["measure"], 9) for group in groups}

    def deck(self, text, kind="CPS3"):
        return self.write("a.inp", NODES + CELLS.format(kind) + text)

    def test_info(self):
        path = samples.gmsh(self.folder, "a.msh", SQUARE + GROUPS, "-order", "2")
        expected = {"thin": 0.25, "wide": 0.75, "both": 1, "côté gauche": 1, 12: 1, "ends": 2}
        self.assertEqual(self.measures(path), expected | {"seam": 1, 1: 1})
        apart = "*Node\n5, 9, 0\n6, 9, 1\n7, 9.1, 0\n*Element, type=CPS3\n3, 5, 6, 7\n"
        mesh = self.result("--info", "--mesh", self.deck(apart), ranks=2)["mesh"]
        self.assertEqual((mesh["n_parts"], mesh["bounding_box"]), (2, [[0, 0], [9.1, 1]]))
        self.assert_close(mesh["worst_cell_quality"], 0.05 * 12 / 3**0.5 / 2.02)
        self.assertEqual(self.measures("cube:2"), dict.fromkeys(range(6), 1))

    def test_encodings_line_ends_case_and_blanks(self):
        clean = self.measures(self.write("a.inp", samples.ABAQUS))
        loose = samples.ABAQUS.replace("*Solid S", "*SOLID  s").replace("*End ", "*END")
        loose = loose.replace("elset=", "El Set = ").replace("\n", "\r")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            self.assertEqual(self.measures(self.write("a.inp", loose.encode(encoding))), clean)
        settings = "set mesh = square:2\rset degree = 3\rset dirichlet = all: x\r"
        self.assertEqual(self.result(self.write("a.prm", settings.encode("utf-16")))["degree"], 3)

    def test_other_planes_and_parametric_nodes(self):
        parametric = SQUARE + GROUPS + "Mesh.SaveParametric = 1;"
        mesh = meshio.read(samples.gmsh(self.folder, "a.msh", SQUARE))
        for order in ([0, 2, 1], [2, 0, 1]):
            cells = [("triangle", mesh.cells_dict["triangle"])]
            points = (mesh.points * [2, 1, 0])[:, order]
            meshio.write(self.folder / "a.vtu", meshio.Mesh(points, cells))
            run = self.run_program("--info", "--mesh=a.vtu")
            self.assertIn("(0, 0) to (2, 1)", run.stdout)
            self.assertIn("z is now y", run.stderr)
        for options in ([], ["-bin"]):
            path = samples.gmsh(self.folder, "a.msh", parametric, "-format", "msh22", *options)
            self.assertEqual(self.measures(path)["thin"], 0.25)

    def test_abaqus_ways_to_define_sets(self):
        text = "*Surface, name=skin\nlower,\n*Surface, name=west, type=NODE\n1,\n4, 1.\n"
        text += "*Element, type=T2D2, elset=bar\n3, 3, 4\n*Nset, nset=north, elset=bar\n"
        text += "*Surface, name=top\n2, S2\n*Surface, name=most, combine=UNION\nskin, top\n"
        text += "*Elset, elset=2\n1, 2\n*Elset, elset=second\n2\n"
        expected = {"skin": 3, "west": 1, "north": 2, "most": 5, "2": 2, "second": 1}
        found = self.measures(self.deck(text))
        self.assertEqual(({name: found[name] for name in expected}, self.warnings), (expected, ""))
        shell = self.deck("*Surface, name=a\n1, S3\n*Surface, name=b\n1, E2\n", "S3")
        self.assertEqual(self.measures(shell), {"lower": 1, "upper": 1, "a": 2, "b": 1})

    def test_a_reference_point_is_no_node_of_the_part(self):
        point = "*Node\n10, 5, 5, 5\n*Nset, nset=RP\n10,\n*End Assembly"
        path = self.write("a.inp", samples.ABAQUS.replace("*End Assembly", point))
        self.assertNotIn("RP", self.measures(path))

    def test_names_that_collide(self):
        text = "*Solid Section, elset=lower, material=upper\n*Nset, nset=all\n1, 2\n"
        text += "*Surface, name=side\n1, S1\n*Nset, nset=side\n2, 3\n"
        found = self.measures(self.deck(text))
        self.assertEqual([found[name] for name in ("upper", "side", "NSET.side")], [1, 2, 1])
        self.assertIn("MATERIAL.upper", self.warnings)
        self.assert_refused(["'all'", "Rename"], "--mesh=a.inp", *LINEAR)

    def test_what_is_not_applied_gets_a_warning(self):
        self.measures(self.deck("*TIE, name=a\nb, c\n*Equation\n2\n*Contact  Pair\n", "DCAX3"))
        for phrase in ("*Tie", "*Equation", "*Contact Pair", "2*pi*x"):
            self.assertIn(phrase, self.warnings)
        self.measures("square:1", "--mesh=square:2")
        self.assertIn("--mesh takes one value", self.warnings)

    def test_the_array_of_materials_is_never_guessed(self):
        mesh = samples.two_triangles("a")
        for name, values in {"b": [[1, 2], [3, 4]], "f": [[7.0, 8.0], [9.0, 9.0]]}.items():
            mesh.cell_data[name] = list(numpy.array(values))
        meshio.write(self.folder / "a.vtu", mesh)
        self.assertEqual(list(self.measures("a.vtu")), [0])
        self.assertIn("'a', 'b', 'f'", self.warnings)
        self.assertEqual(self.measures("a.vtu", "--material-array=f"), {7: 0.5, 8: 0.5, 9: 2})
        self.assert_refused(["'g'", "'f'"], "--mesh=a.vtu", "--material-array=g", *LINEAR)


if __name__ == "__main__":
    unittest.main()
