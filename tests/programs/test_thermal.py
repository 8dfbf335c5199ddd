"""Convection, fluxes, probes, and conditions on interior faces and points."""

import math
import random
import re
import shutil
import subprocess
import unittest
from pathlib import Path

import meshio
import numpy

import samples
from support import DISC, ProgramTest

T4 = """SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 0.6, 1}; Mesh.MeshSizeMax = 0.02;
Physical Surface(1) = {1}; Physical Curve("hot") = {1}; Physical Curve("air") = {2, 3};"""
BRICK = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};'


class Convection(ProgramTest):
    def test_a_slab_at_any_transfer_coefficient(self):
        counts = []
        for h in (1e-6, 1e-3, 1, 1e3, 1e9):
            slab = ["--mesh=cube:8", "--degree=3", f"--robin=1: {h}; 20", "--probe=1; 0.3; 0.4"]
            held = self.result(*slab, "--dirichlet=0: 21")
            flow = h / (1 + h)
            self.assert_close(held["fluxes"]["1"], -flow, 1e-7)
            self.assert_close(held["energy"], flow**2, 1e-5)
            free = self.result(*slab, "--neumann=0: 2", ranks=2)
            self.assert_close(free["probes"][0]["u"], 20 + 2 / h)
            self.assert_close(free["fluxes"]["1"], -2, 1e-8)
            counts += [held["iterations"], free["iterations"]]
        self.assertLessEqual(max(counts), 25, counts)

    def test_nafems_t4(self):
        plate = [self.mesh(T4, "-2"), "--diffusion=52", "--dirichlet=hot: 100", "--degree=4"]
        for method in ([], ["--kernel=nodal"], ["--preconditioner=amg"]):
            result = self.result(*plate, "--robin=air: 750; 0", "--probe=0.6; 0.2", *method)
            self.assertAlmostEqual(result["probes"][0]["u"], 18.253757, delta=1e-4)

    def test_on_curved_faces_and_on_a_fitted_interface(self):
        # u = 1/(2H) r + (r² - x² - y²)/4 in a disc of the radius r.
        disc = [self.mesh(DISC, "-2", "-order", "2"), "--robin=all: 2; 0"]
        circle = ["--mesh=square:16", "--level-set=(x-0.5)^2 + (y-0.5)^2 - 0.16", "--fit"]
        circle += ["--diffusion=outside: 0", "--robin=interface: 2; 0"]
        for options, radius in [(disc, 1), (circle, 0.4)]:
            result = self.result(*options, "--source=1", "--degree=3", ranks=3)
            self.assert_close(result["u_min"], radius / 4, 1e-3)
            self.assert_close(result["net_flux"], -math.pi * radius**2, 1e-4)

    def test_the_demo_balances(self):
        for path in (Path(__file__).resolve().parents[2] / "applications/demo").iterdir():
            shutil.copy(path, self.folder)
        command = ["gmsh", "-3", "-v", "1", "-clscale", "2", "heat_sink.geo"]
        subprocess.run(command, cwd=self.folder, check=True)
        summary = self.run_program("heat_sink.prm").stdout
        chip, air = (float(re.search(rf"\n  {tag} +(\S+)", summary)[1]) for tag in ("chip", "air"))
        self.assert_close(chip, 60, 1e-3)
        self.assert_close(air, -chip)
        self.assertRegex(summary, r"\(0.025, 0.02, 0\) +8[45]\.\d+ ± 0\.\d+\n$")

    def test_mistakes(self):
        square = ["--mesh=square:4"]
        self.assert_refused(["coefficient H", "negative"], *square, "--robin=2: x-0.9; 0", ranks=2)
        self.assert_refused(["--robin", "2 components"], *square, "--robin=0: 5")
        self.assert_refused(["same part"], *square, "--robin=0: 5; 0", "--dirichlet=0: 1")
        self.assert_refused(["not compatible"], *square, "--robin=0: 0; 1", "--source=1")


class Fluxes(ProgramTest):
    def test_the_balance_closes_for_random_meshes_and_conditions(self):
        choose = random.Random(15)
        for trial in range(10):
            faces = "".join(f"Physical Surface({i}) = {{{i}}};" for i in range(1, 7))
            size = f"Mesh.MeshSizeMax = {choose.uniform(0.2, 0.5)};"
            options = [self.mesh(BRICK + faces + size, "-3"), f"--degree={choose.randint(1, 4)}"]
            for tag in range(1, 7):
                h = 10 ** choose.uniform(-6, 9)
                kinds = [f"--dirichlet={tag}: x*y", f"--neumann={tag}: 1 + z"]
                options.append(choose.choice([*kinds, f"--robin={tag}: {h}*(1 + x); y - z"]))
            options += ["--diffusion=x + y < 0.7 ? 30 : 1 + z", "--source=6*x", "--reaction=2"]
            result = self.result(*options, ranks=1 + trial % 3)
            flows = [*result["fluxes"].values(), 3, -2 * result["integral"]]
            self.assertLess(abs(sum(flows)), 1e-8 * sum(map(abs, flows)), options)

    def test_a_shared_dof_is_shared_out(self):
        sides = [f"--dirichlet={tag}: x + 3*y" for tag in (0, 2, "all")]
        fluxes = self.result(*sides, "--mesh=square:2", "--degree=1", ranks=2)["fluxes"]
        numpy.testing.assert_allclose([fluxes["0"], fluxes["2"], fluxes["all"]], [-1, -3, 4])

    def test_large_transfer_coefficients_give_the_fluxes_of_fixed_values(self):
        u, e, c = "exp(x)*sin(y + 1)", math.e, math.cos
        exact = [c(2) - c(1), e * (c(1) - c(2)), (1 - e) * c(1), (e - 1) * c(2)]
        sides = [f"--robin=0: 1e9; {u}", f"--robin=1: 1e7; {u}", f"--robin=2: 1e9; {u}"]
        fluxes = self.result("--mesh=square:16", *sides, f"--dirichlet=3: {u}")["fluxes"]
        # A corner's DoF takes h/6 of each side. Dirichlet wins it, and then the greater H.
        halved, low, high = (math.sin(1) - c(1)) / 2, e * math.sin(1), e * math.sin(2)
        corners = [halved + math.sin(2), -low - high, low - halved, high - math.sin(2)]
        expected = numpy.add(exact, numpy.divide(corners, 6 * 16))
        numpy.testing.assert_allclose([fluxes[tag] for tag in "0123"], expected, atol=2e-4)

    def test_an_electrode_a_foil_and_a_pin_with_awkward_names(self):
        name = "why? <a&b> \\ é:"
        groups = samples.GROUPS.replace("seam", name).replace("Point(1)", 'Point("pin", 20)')
        mesh = self.mesh(samples.SQUARE + groups, "-2")
        for condition in ("--dirichlet=%s: 3", "--neumann=%s: 16", "--robin=%s: 8; 5"):
            result = self.result(mesh, "--dirichlet=ends: 0", condition % name, ranks=3)
            self.assert_close(result["u_max"], 3)
            self.assert_close(result["fluxes"][name], 16)
            self.assert_close(result["fluxes"]["ends"], -16)
        pinned = [mesh, "--dirichlet=pin: 5", "--neumann=11: -1", "--neumann=12: 1"]
        for fit in ([], ["--fit", "--level-set=x + y - 0.03"]):
            self.assert_close(self.result(*pinned, *fit, ranks=3)["integral"], 5.5)
        self.assert_close(self.result(mesh, "--dirichlet=pin: 5", "--dirichlet=11: 1")["u_max"], 5)
        self.assert_refused(["points or lines"], mesh, "--neumann=pin: 1")

    def test_the_output_has_the_flux(self):
        layers = ["--diffusion=y < 0.5 ? 3 : 1", "--dirichlet=all: 2*x", "--output=u.vtu"]
        self.result("--mesh=square:4", *layers)
        written = meshio.read(self.folder / "u.vtu")
        y = written.points[written.cells[0].data].mean(axis=1)[:, 1]
        expected = numpy.outer(numpy.where(y < 0.5, -6, -2), [1, 0, 0])
        numpy.testing.assert_allclose(written.cell_data["flux"][0], expected, atol=1e-8)


class Probes(ProgramTest):
    def test_many_points_on_any_number_of_ranks(self):
        points = numpy.random.default_rng(1).random((300, 3))
        points[:100] = numpy.round(3 * points[:100]) / 3
        probes = ["--probe=" + ";".join(map(str, point)) for point in points]
        result = self.result("--mesh=cube:3", "--dirichlet=all: x*y - z", *probes, ranks=3)
        x, y, z = points.T
        numpy.testing.assert_allclose([p["u"] for p in result["probes"]], x * y - z, atol=1e-9)

    def test_in_curved_cells_and_on_a_curved_boundary(self):
        angles = numpy.linspace(0, 6, 25)
        for order, radius, accuracy in [("1", 1, 1e-2), ("2", 1, 1e-5), ("2", 0.999, 1e-9)]:
            probes = [f"--probe={radius * math.cos(a)};{radius * math.sin(a)}" for a in angles]
            result = self.result(self.mesh(DISC, "-2", "-order", order), "--dirichlet=0:x", *probes)
            found = [probe["u"] for probe in result["probes"]]
            numpy.testing.assert_allclose(found, radius * numpy.cos(angles), atol=accuracy)

    def test_points_outside_and_in_holes(self):
        square = ["--mesh=square:8", "--dirichlet=0: 0"]
        self.assert_refused(["(1.3, 1.4)", "distance of 0.5 "], *square, "--probe=1.3;1.4", ranks=3)
        self.assert_refused(["outside", "0.001"], *square, "--probe=0.5; -0.001")
        self.assert_refused(["--probe", "2 components"], *square, "--probe=0.5, 0.5")
        half = DISC + "Rectangle(2) = {0, -1, 0, 1, 2};"
        half += "BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}"
        self.assert_refused(["outside", "0.005"], self.mesh(half, "-2"), "--probe=0.005; 0.1")
        hole = [*square, "--level-set=(x-0.5)^2 + (y-0.5)^2 - 0.09", "--diffusion=inside: 0"]
        self.assert_refused(["hole", "about 0.1"], *hole, "--probe=0.5; 0.7", ranks=2)
        self.assertEqual(self.result(*hole, "--probe=0.68; 0.74")["probes"][0]["u"], 0)


if __name__ == "__main__":
    unittest.main()
