"""Second-order meshes whose curved edges turn a cell inside out."""

import math
import unittest

from support import ProgramTest


class TangledCells(ProgramTest):
    def test_a_coarse_tube_is_mended(self):
        script = 'SetFactory("OpenCASCADE"); Cylinder(1) = {0,0,0,0,0,10,5};'
        script += "Cylinder(2) = {0,0,-1,0,0,12,4.5};"
        script += "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"
        script += "Mesh.MeshSizeMin = 4; Mesh.MeshSizeMax = 5;"
        tube = self.mesh(script, "-3", "-order", "2")
        result, warnings = self.result_and_warnings(tube, "--dirichlet=all: x + 2*y", ranks=2)
        self.assertRegex(warnings, r"^Warning: The mesh has \d+ tangled .* straightened[^\n]*$")
        self.assert_close(result["energy"], 5 * result["volume"], 1e-7)
        self.assert_close(result["volume"], 47.5 * math.pi, 0.01)
        self.assertIn("tangled", self.run_program(tube, "--info").stdout)

    def test_an_edge_moves_no_more_than_it_must(self):
        # With the lower edge's middle at the height h, the least Jacobian is 1 - 4h, and the area
        # is 1/2 - 2h/3. A Jacobian of 0.05 is at h = 0.2375.
        for height, is_tangled in [(0.245, False), (0.26, True), (0.4, True)]:
            nodes = f"1,0,0\n2,1,0\n3,0,1\n4,0.5,{height}\n5,0.5,0.5\n6,0,0.5\n"
            deck = self.write("a.inp", f"*Node\n{nodes}*Element, type=DC2D6\n1,1,2,3,4,5,6\n")
            mesh = self.result("--info", "--mesh", deck)["mesh"]
            found = 1.5 * (0.5 - mesh["volume"])
            self.assertEqual(len(mesh["warnings"]), is_tangled)
            if is_tangled:
                self.assertTrue(0.22 < found < 0.2376, found)
                self.assertIn("1 edge(s) were straightened by", mesh["warnings"][0])
                self.assertIn("(0.5, 0.2", mesh["warnings"][0])
            else:
                self.assert_close(found, height)


if __name__ == "__main__":
    unittest.main()
