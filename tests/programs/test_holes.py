"""Boundary values, stresses and extremes beside holes, thin layers and borders of materials."""

import math
import unittest

import meshio
import numpy
from numpy.testing import assert_allclose

from support import ProgramTest

TWO_BOXES = """SetFactory("OpenCASCADE"); Box(1) = {0,0,0,1,1,1}; Box(2) = {1,0,0,1,1,1};
Coherence; Mesh.MeshSizeMax = 0.5; e = 1e-3;
Physical Volume("a") = {1}; Physical Volume("b") = {2};
Physical Surface("left") = Surface In BoundingBox{-e,-1,-1,e,2,2};
Physical Surface("mid") = Surface In BoundingBox{1-e,-1,-1,1+e,2,2};
Physical Surface("right") = Surface In BoundingBox{2-e,-1,-1,2+e,2,2};
Physical Surface("bottom") = Surface In BoundingBox{-1,-1,-e,3,2,e};
Physical Surface("top") = Surface In BoundingBox{-1,-1,1-e,3,2,1+e};
Physical Point("origin") = Point In BoundingBox{-e,-e,-e,e,e,e};
Physical Curve("edge") = Curve In BoundingBox{-e,-e,-e,e,2,e};"""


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


class Stresses(ProgramTest):
    program = "dogip-elasticity"

    def output(self, *arguments, **keywords):
        result = self.result(*arguments, "--output=u.vtu", **keywords)
        written = meshio.read(self.folder / "u.vtu")
        self.assertGreaterEqual(
            result["max_von_mises"] * (1 + 1e-12), written.point_data["von_mises"].max()
        )
        return result, written

    def test_a_bar_has_its_stress_up_to_a_surface_anywhere_in_the_cells(self):
        pull = ["--poisson=0", "--displacement=0: 0;0;0", "--traction=1: 1;0;0"]
        for height, degree, ranks in [(0.6667, 2, 1), (0.67, 3, 3), (0.55, 2, 3), (1e-4, 1, 1)]:
            with self.subTest(height):
                bar = ["--mesh=cube:3", f"--young=y < {height}", f"--degree={degree}", *pull]
                probe = f"--probe=0.4; {height - 1e-6}; 0.6"
                result, written = self.output(*bar, probe, ranks=ranks)
                self.assert_close(result["max_von_mises"], 1, 1e-4)
                self.assert_close(result["probes"][0]["von_mises"], 1, 1e-4)
                assert_allclose(written.point_data["von_mises"], 1, rtol=1e-4)

    def test_no_mean_is_taken_across_materials(self):
        boxes = [self.mesh(TWO_BOXES, "-3"), "--young=a: 1000", "--young=b: 10", "--poisson=0"]
        boxes += ["--displacement=bottom: 0;0;0", "--displacement=top: 0;0;0.1"]
        fitted = ["--mesh=square:5", "--level-set=x-0.5", "--fit", "--poisson=0"]
        fitted += ["--young=inside: 1000", "--young=outside: 10"]
        fitted += ["--displacement=2: 0;0", "--displacement=3: 0;0.1"]
        for body, border in [(boxes, 1), (fitted, 0.5)]:
            sizes = set()
            for ranks in (1, 3):
                _, written = self.output(*body, ranks=ranks)
                cells = written.cells[0].data
                is_left = written.points[cells][:, :, 0].mean(axis=1) < border
                stresses = written.point_data["von_mises"][cells]
                assert_allclose(stresses[is_left], 100, rtol=1e-7)
                assert_allclose(stresses[~is_left], 1, rtol=1e-6)
                sizes.add(len(written.points))
            self.assertEqual(len(sizes), 1)

    def test_a_varying_stress_is_written_where_it_belongs_and_its_peak_is_found(self):
        # The displacement is (x³/3 - 0.37 x² - x, 0, 0), so σ_xx = (x - 0.37)² - 1.1369.
        bar = ["--mesh=cube:2", "--degree=3", "--young=1", "--poisson=0", "--force=0.74-2*x;0;0"]
        bar += ["--displacement=0: 0;0;0", "--traction=1: -0.74;0;0"]
        result, written = self.output(*bar, ranks=3)
        expected = (written.points[:, 0] - 0.37) ** 2 - 1.1369
        assert_allclose(written.point_data["stress"][:, 0], expected, rtol=1e-7)
        self.assert_close(result["max_von_mises"], 1.1369, 1e-7)
        self.assert_close(result["max_von_mises_at"][0], 0.37, 1e-3)

    def test_a_pressure_between_two_solids_is_refused(self):
        body = [self.mesh(TWO_BOXES, "-3"), "--poisson=0", "--displacement=left: 0;0;0"]
        body += ["--young=a: 1000", "--pressure=mid: 100"]
        self.assert_refused(["both sides", "--traction"], *body, "--young=b: 1", ranks=2)
        assert_allclose(self.result(*body, "--young=b: 0")["reactions"]["left"][0], 100)

    def test_each_material_has_its_own_law(self):
        matrix = ";".join(map(str, numpy.diag([10, 7, 5, 1, 2, 3]).flat))
        body = [self.mesh(TWO_BOXES, "-3"), "--displacement=left: 0;0;0", "--poisson=0"]
        body += ["--traction=right: 1;0;0", f"--stiffness=b: {matrix}"]
        for young in ("a: 1000", "1000"):
            self.assert_close(self.result(*body, f"--young={young}")["energy"], 0.101, 1e-8)
        self.assert_refused(["same part"], *body, "--young=1", "--young=b: 1")

    def test_the_plane_model_is_named(self):
        sheet = ["--mesh=square:2", "--pressure=all: 10"]
        run = self.run_program(*sheet, "--young=100", "--poisson=0.3")
        self.assertIn("plane strain; forces and energy are per unit of thickness", run.stdout)
        run = self.run_program(*sheet, "--stiffness=3;1;0; 1;3;0; 0;0;1", "--json")
        self.assertIn("sigma_zz as 0", run.stderr)


class TangledCells(ProgramTest):
    def test_a_coarse_tube_is_mended(self):
        script = 'SetFactory("OpenCASCADE"); Cylinder(1) = {0,0,0,0,0,10,5};'
        script += "Cylinder(2) = {0,0,-1,0,0,12,4.5};"
        script += "BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};"
        tube = self.mesh(script + "Mesh.MeshSizeMin = 4; Mesh.MeshSizeMax = 5;", "-3", "-order", "2")
        result, warnings = self.result_and_warnings(tube, "--dirichlet=all: x + 2*y", ranks=2)
        self.assertRegex(warnings, r"^Warning: The mesh has \d+ tangled .* straightened[^\n]*$")
        self.assert_close(result["energy"], 5 * result["volume"], 1e-7)
        self.assert_close(result["volume"], 47.5 * math.pi, 0.05)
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
