"""Run the examples of the manual that have a picture, and draw them into doc/.

    python3 doc/draw_examples.py build

It needs matplotlib, meshio, gmsh, and all programs.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import meshio
import numpy
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

DOC = Path(__file__).resolve().parent


def draw_surface(
    points: Any, cells: Any, values: Any, label: str, view: tuple[int, int], name: str
) -> None:
    """Colour the outer faces of some tetrahedra by the mean of the values at their vertices."""
    faces = numpy.sort(numpy.vstack([numpy.delete(cells, v, axis=1) for v in range(4)]))
    faces, counts = numpy.unique(faces, axis=0, return_counts=True)
    faces = faces[counts == 1]
    surface = Poly3DCollection(
        points[faces], cmap="inferno", edgecolor=(1, 1, 1, 0.25), linewidth=0.2
    )
    surface.set_array(values.ravel()[faces].mean(axis=1))
    figure = plt.figure(figsize=(6, 3.2), layout="constrained")
    axes = figure.add_subplot(projection="3d")
    axes.add_collection3d(surface)
    low, high = points[cells].min(axis=(0, 1)), points[cells].max(axis=(0, 1))
    axes.set(**dict(zip(("xlim", "ylim", "zlim"), zip(low, high))))
    axes.set_box_aspect(high - low, zoom=1.25)
    axes.view_init(*view)
    axes.set_axis_off()
    figure.colorbar(surface, label=label, shrink=0.8, pad=0.15)
    figure.savefig(DOC / f"{name}.png", dpi=90)


def run_demo(build: Path, program: str, name: str) -> Any:
    """Mesh and solve one of the demos at degree 2, and read its output."""
    demo = DOC.parent / "applications/demo" / name
    mesh, output = build / f"{name}.msh", build / f"{name}.vtu"
    subprocess.run(["gmsh", "-3", "-v", "1", f"{demo}.geo", "-o", str(mesh)], check=True)
    options = [f"{demo}.prm", "--degree=2", f"--mesh={mesh}", f"--output={output}"]
    subprocess.run([str(build / "bin" / program), *options], check=True)
    return meshio.read(output)


def draw_heat_sink(build: Path) -> None:
    mesh = run_demo(build, "dogip-solve", "heat_sink")
    cells = mesh.cells[0].data[:, :4]
    cells = cells[mesh.points[cells].mean(axis=1)[:, 1] > 0.02]
    draw_surface(mesh.points, cells, mesh.point_data["u"], "°C", (15, -70), "heat_sink")


def draw_thick_plate(build: Path) -> None:
    mesh = run_demo(build, "dogip-elasticity", "thick_plate")
    points = mesh.points + 1500 * mesh.point_data["displacement"]
    stress = mesh.point_data["von_mises"] / 1e6
    draw_surface(points, mesh.cells[0].data[:, :4], stress, "MPa", (25, -120), "thick_plate")


def draw_warm_up(build: Path) -> None:
    """It needs the mesh of draw_heat_sink()."""
    options = [f"--mesh={build / 'heat_sink.msh'}", f"--output={build / 'warm_up.pvd'}"]
    options += [str(DOC.parent / "applications/demo/warm_up.prm"), "--report-every=5", "--json"]
    history = json.loads(subprocess.check_output([build / "bin/dogip-solve", *options]))["history"]
    times = [moment["t"] for moment in history]
    figure, axes = plt.subplots(figsize=(6, 3.2), layout="constrained")
    axes.plot(times, [moment["probes"][0]["u"] for moment in history], label="The chip's centre")
    axes.plot(times, [moment["u_min"] for moment in history], label="The coldest fin")
    axes.set(xlabel="Seconds", ylabel="°C")
    axes.legend()
    figure.savefig(DOC / "warm_up.png", dpi=90)


def draw_mode(build: Path) -> None:
    script, path = DOC.parent / "applications/demo/cantilever.geo", build / "cantilever"
    subprocess.run(["gmsh", "-2", "-clscale", "0.3", str(script), "-o", f"{path}.msh"], check=True)
    options = [f"--mesh={path}.msh", f"--output={path}.vtu", "--plane=stress", "--modes=4"]
    options += ["--young=200e9", "--poisson=0.3", "--density=8000", "--displacement=root: 0; 0"]
    subprocess.run([str(build / "bin/dogip-elasticity"), *options], check=True)
    mesh = meshio.read(f"{path}.vtu")
    sizes = numpy.linalg.norm(mesh.point_data["mode_4"], axis=1)
    x, y, _ = (mesh.points + 0.7 * mesh.point_data["mode_4"] / sizes.max()).T
    figure, axes = plt.subplots(figsize=(6, 3), layout="constrained")
    axes.tripcolor(x, y, mesh.cells[0].data[:, :3], sizes, edgecolor="white", linewidth=0.2)
    axes.set_aspect("equal")
    axes.set_axis_off()
    figure.savefig(DOC / "mode.png", dpi=90)


def draw_disc(build: Path) -> None:
    subprocess.run(
        [
            build / "bin/dogip-solve",
            "--mesh",
            "square:32",
            "--degree",
            "3",
            "--level-set",
            "(x-0.5)^2 + (y-0.5)^2 - 0.09",
            "--diffusion",
            "inside: 100",
            "--dirichlet",
            "0: 0",
            "--dirichlet",
            "1: 1",
            "--output",
            build / "disc.vtu",
        ],
        check=True,
    )
    mesh = meshio.read(build / "disc.vtu")
    x, y, _ = mesh.points.T
    figure, axes = plt.subplots(figsize=(4.6, 3.8), layout="constrained")
    figure.colorbar(axes.tricontourf(x, y, mesh.point_data["u"].ravel(), 21), label="u")
    axes.triplot(x, y, mesh.cells[0].data[:, :3], color="white", linewidth=0.2)
    axes.add_patch(plt.Circle((0.5, 0.5), 0.3, fill=False, color="red"))
    axes.set_aspect("equal")
    figure.savefig(DOC / "disc.png", dpi=90)


def draw_spheres(build: Path) -> None:
    """Also writes spheres.npy: 40 spheres of radius 0.1 that may overlap, in a periodic cube."""
    grid = (numpy.indices((128, 128, 128)) + 0.5) / 128
    image = numpy.zeros(grid.shape[1:], dtype=bool)
    for centre in numpy.random.default_rng(1).random((40, 3, 1, 1, 1)):
        image |= (((grid - centre + 0.5) % 1 - 0.5) ** 2).sum(axis=0) < 0.1**2
    numpy.save(build / "spheres.npy", image)
    subprocess.run(
        [
            build / "bin/dogip-homogenize",
            "--image",
            build / "spheres.npy",
            "--diffusion",
            "1 + 9 * grey",
            "--output",
            build / "spheres.vtu",
        ],
        check=True,
    )
    mesh = meshio.read(build / "spheres.vtu")
    x, y, z = mesh.points.T
    corrector = mesh.point_data["corrector_x"].ravel()
    figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.4), layout="constrained")
    left.imshow(image[0], origin="lower", extent=(0, 1, 0, 1), cmap="Greys")
    left.set_title("The image at z = 0")
    figure.colorbar(right.tricontourf(x[z == 0], y[z == 0], corrector[z == 0], 30, cmap="RdBu_r"))
    right.set(title="The corrector for x", aspect="equal")
    figure.savefig(DOC / "spheres.png", dpi=90)


def draw_topology(build: Path) -> None:
    """It needs the file that the tutorial's `topology 8` writes, in the build's folder."""
    mesh = meshio.read(build / "topology.vtu")
    cells = mesh.cells[0].data[mesh.cell_data["density"][0].ravel() > 1 / 3, :4]
    sag = -mesh.point_data["displacement"][:, 2]
    draw_surface(mesh.points, cells, sag, "Displacement", (18, -65), "topology")


def draw_interfaces(build: Path) -> None:
    """Nothing else should run on the machine meanwhile."""
    ball = ["--level-set=(x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2 - 0.09", "--json"]
    ball += ["--dirichlet=0: 0", "--dirichlet=1: 1"]
    contrast = ["--diffusion=inside: 100", "--degree=3"]
    figure, axes = plt.subplots(figsize=(6, 3.8), layout="constrained")
    for label, options, exact, sizes in [
        ("Contrast 100, not fitted, degree 3", contrast, 1.37028135, (8, 16, 24, 32)),
        ("Contrast 100, fitted, degree 3", [*contrast, "--fit"], 1.37028135, (8, 16, 24, 32)),
        ("Hole, not fitted, degree 4", ["--diffusion=inside: 0", "--degree=4"], 0.83938167, (4, 8)),
    ]:
        points = []
        for n in sizes:
            start = time.perf_counter()
            command = [str(build / "bin/dogip-solve"), f"--mesh=cube:{n}", *ball, *options]
            energy = json.loads(subprocess.check_output(command))["energy"]
            points.append((time.perf_counter() - start, abs(energy / exact - 1)))
            axes.annotate(str(n), points[-1], xytext=(4, 4), textcoords="offset points")
        axes.loglog(*zip(*points), "o-", label=label)
    axes.set(xlabel="Seconds for the whole run", ylabel="Relative error of the energy")
    axes.legend()
    figure.savefig(DOC / "interfaces.png", dpi=90)


if __name__ == "__main__":
    for draw in (
        draw_heat_sink,
        draw_warm_up,
        draw_thick_plate,
        draw_mode,
        draw_disc,
        draw_spheres,
        draw_interfaces,
        draw_topology,
    ):
        draw(Path(sys.argv[1]))
