"""Time whole runs on real parts against CalculiX, and print their table for the manual.

    /usr/bin/python3 doc/measure_parts.py build/bin WORK_FOLDER

It needs Debian's gmsh, calculix-ccx and python3-meshio. Nothing else should run on the machine
meanwhile.
"""

import json
import math
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

from timed_runs import in_turns

YOUNG, POISSON, DENSITY = 210000, 0.3, 7.85e-9


@dataclass
class Part:
    title: str
    geometry: str
    constants: dict[str, float]
    traction: tuple[float, float, float]
    degree: int = 2


PARTS = [
    Part("Bracket, fine", "bracket", {"size": 1.5, "cells_per_circle": 24}, (-1, 0, 0)),
    Part("Bracket, coarse", "bracket", {}, (-1, 0, 0)),
    Part("Pipe with a flange", "pipe", {}, (1, 0, 0)),
    Part("Plate, 1:100", "plate", {}, (0, 0, 0.1)),
    Part("Plate, 1:500", "plate", {"size": 1.8, "thickness": 0.2}, (0, 0, 0.01)),
    Part("Plate, 1:100, coarse", "plate", {"size": 10}, (0, 0, 0.1), degree=4),
]


def make_mesh(part: Part, path: Path) -> None:
    geometry = Path(__file__).resolve().parent / "parts" / f"{part.geometry}.geo"
    numbers = [word for name, n in part.constants.items() for word in ("-setnumber", name, str(n))]
    subprocess.run(["gmsh", "-3", "-v", "1", *numbers, str(geometry), "-o", str(path)], check=True)


def write_deck(part: Part, mesh_path: Path, deck_path: Path, n_modes: int = 0) -> None:
    """The same problem for CalculiX, which also writes displacements and stresses."""
    mesh = meshio.read(mesh_path, "gmsh")
    held, loaded = (
        mesh.cells_dict["triangle6"][mesh.cell_sets_dict[name]["triangle6"]]
        for name in ("held", "loaded")
    )
    # A constant traction on a quadratic triangle loads each middle node with a third of its force.
    areas = np.zeros(len(mesh.points))
    for face in loaded:
        first, second, third = mesh.points[face[:3]]
        areas[face[3:]] += np.linalg.norm(np.cross(second - first, third - first)) / 6

    with deck_path.open("w") as deck:
        print("*NODE", file=deck)
        for number, point in enumerate(mesh.points, 1):
            print(number, *(f"{x:.12e}" for x in point), sep=",", file=deck)
        print("*ELEMENT,TYPE=C3D10,ELSET=BODY", file=deck)
        for number, nodes in enumerate(mesh.cells_dict["tetra10"], 1):
            print(number, *(nodes + 1), sep=",", file=deck)
        print(f"*MATERIAL,NAME=STEEL\n*ELASTIC\n{YOUNG},{POISSON}", file=deck)
        print(f"*DENSITY\n{DENSITY}\n*SOLID SECTION,ELSET=BODY,MATERIAL=STEEL", file=deck)
        print("*BOUNDARY", file=deck)
        for node in np.unique(held):
            print(node + 1, 1, 3, sep=",", file=deck)
        if n_modes:
            print(f"*STEP\n*FREQUENCY\n{n_modes}\n*NODE FILE\nU\n*END STEP", file=deck)
            return
        print("*STEP\n*STATIC\n*CLOAD", file=deck)
        for node in np.flatnonzero(areas):
            for axis, traction in enumerate(part.traction, 1):
                print(node + 1, axis, f"{traction * areas[node]:.12e}", sep=",", file=deck)
        print("*NODE FILE\nU\n*EL FILE\nS\n*END STEP", file=deck)


def check_agreement(part: Part, folder: Path, energy: float) -> None:
    """The work of CalculiX's nodal forces on its displacements must be our energy."""
    forces = (folder / "part.inp").read_text().split("*CLOAD\n")[1].split("*")[0]
    rows = (folder / "part.frd").read_text().split(" -4  DISP")[1].split("\n -3")[0].splitlines()
    displacements = {int(row[3:13]): row[13:] for row in rows if row.startswith(" -1")}
    work = 0.0
    for line in forces.splitlines():
        node, axis, force = line.split(",")
        work += float(force) * float(displacements[int(node)][12 * int(axis) - 12 :][:12])
    if not math.isclose(work, energy, rel_tol=5e-3):
        raise RuntimeError(f"{part.title}: the energy is {energy}, but CalculiX's is {work}.")


def measure(part: Part, programs: Path, folder: Path) -> None:
    make_mesh(part, folder / "part.msh")
    options = ["--mesh", "part.msh", "--degree", str(part.degree), "--output", "part.vtu", "--json"]
    options += ["--young", str(YOUNG), "--poisson", str(POISSON), "--displacement", "held: 0; 0; 0"]
    options += ["--traction", "loaded: " + "; ".join(map(str, part.traction))]
    commands = {"DoGIP": [str(programs / "dogip-elasticity"), *options]}
    # CalculiX has no tetrahedra above degree 2.
    if part.degree == 2:
        write_deck(part, folder / "part.msh", folder / "part.inp")
        commands["CalculiX"] = ["ccx", "part"]

    runs = in_turns(commands, folder)
    ours = runs.pop("DoGIP")
    result = json.loads(ours.output)
    if "CalculiX" in runs:
        check_agreement(part, folder, result["energy"])
    cells = [part.title, part.degree, f"{result['n_dofs']:,}", result["plan"]["factorized_degree"]]
    cells += [result["iterations"], f"{ours.seconds:.2f}", f"{ours.megabytes:.0f}"]
    for name, run in runs.items():
        ratio = f"{'' if run.output else 'over '}{run.seconds / ours.seconds:.2f}×"
        cells.append(f"{name}: {ratio}, {run.megabytes:.0f} MB")
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main() -> None:
    folder = Path(sys.argv[2]).resolve()
    folder.mkdir(exist_ok=True)
    for part in PARTS:
        measure(part, Path(sys.argv[1]).resolve(), folder)


if __name__ == "__main__":
    main()
