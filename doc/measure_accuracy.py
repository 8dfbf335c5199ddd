"""Draw the plot and the picture of doc/accuracy.md, for Fichera's corner.

    python3 doc/measure_accuracy.py build [PEER.txt]

Each line of the optional file has the seconds and the relative error of one cycle of MFEM.
The script needs matplotlib, meshio and gmsh. Nothing else should run on the machine meanwhile.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy

from draw_examples import DOC, draw_surface

GEOMETRY = """SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -1, 2, 2, 2}; Box(2) = {0, 0, 0, 1, 1, 1};
BooleanDifference{Volume{1}; Delete;}{Volume{2}; Delete;}
"""
EXACT_ENERGY = 0.39796885


def solve(build: Path, cell_size: float, *options: str) -> tuple[float, float]:
    """The seconds of a whole run, without meshing, and the true relative error of its energy."""
    script = build / "fichera.geo"
    script.write_text(
        f"{GEOMETRY}Mesh.MeshSizeMin = {cell_size}; Mesh.MeshSizeMax = {cell_size};\n"
    )
    subprocess.run(["gmsh", "-3", "-v", "1", str(script)], check=True)
    problem = [f"--mesh={script.with_suffix('.msh')}", "--source=1", "--dirichlet=all: 0", "--json"]
    start = time.perf_counter()
    output = subprocess.check_output([str(build / "bin/dogip-solve"), *problem, *options])
    return time.perf_counter() - start, 1 - json.loads(output)["energy"] / EXACT_ENERGY


def draw_errors(build: Path, peer: list[str]) -> None:
    lines = {
        "--accuracy 1e-2 to 3e-5": [
            solve(build, 0.7, f"--accuracy={a}") for a in (1e-2, 1e-3, 3e-4, 1e-4, 3e-5)
        ],
        "Uniform meshes, degree 4": [
            solve(build, size, "--degree=4", "--tolerance=1e-6") for size in (0.7, 0.2, 0.1, 0.07)
        ],
    }
    if peer:
        lines["MFEM 4.8, adaptive, degree 3"] = list(numpy.loadtxt(peer[0]))
    figure, axes = plt.subplots(figsize=(6, 3.8), layout="constrained")
    for label, points in lines.items():
        print(label, points)
        axes.loglog(*zip(*points), "o-", label=label)
    axes.set(xlabel="Seconds for the whole run", ylabel="Relative error of the energy")
    axes.legend()
    figure.savefig(DOC / "accuracy.png", dpi=90)


def draw_mesh(build: Path) -> None:
    solve(build, 0.7, "--accuracy=3e-4", f"--output={build / 'fichera.vtu'}")
    mesh = meshio.read(build / "fichera.vtu")
    cells = mesh.cells[0].data[:, :4]
    sizes = numpy.full(len(mesh.points), numpy.inf)
    numpy.minimum.at(sizes, cells, numpy.ptp(mesh.points[cells], axis=1).max(axis=1, keepdims=True))
    draw_surface(
        mesh.points, cells, numpy.log10(sizes), "log₁₀ of the cell size", (30, 35), "adapted_mesh"
    )


if __name__ == "__main__":
    draw_errors(Path(sys.argv[1]), sys.argv[2:])
    draw_mesh(Path(sys.argv[1]))
