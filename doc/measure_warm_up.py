"""Time the warm-up of a chip against CalculiX, and a stage of it against a steady solve.

    /usr/bin/python3 doc/measure_warm_up.py build/bin WORK_FOLDER [GEOMETRY.geo]

It needs Debian's gmsh, calculix-ccx and python3-meshio. Nothing else should run on the machine
meanwhile.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from timed_runs import timed

# The conductivity and the capacity of each material, and the film coefficient of each face.
MATERIALS = {
    "pcb": (0.3, 2e6),
    "die": (130, 1.63e6),
    "tim": (4, 2e6),
    "lid": (390, 3.45e6),
    "sink": (200, 2.42e6),
}
FILMS = {"fins": 60, "board": 10}
SOURCE, AMBIENT, END, N_REPORTS, ACCURACY = 4e8, 25, 120, 20, 1e-3
# The vertices of the faces F1 to F4 of CalculiX's tetrahedron.
FACES = [(0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)]


def write_deck(mesh: Any, junction: int, n_steps: int, path: Path) -> None:
    cells = mesh.cells_dict["tetra10"]
    sides = {
        frozenset(cell[list(face)]): (number, side)
        for number, cell in enumerate(cells, 1)
        for side, face in enumerate(FACES, 1)
    }
    with path.open("w") as deck:
        print("*NODE,NSET=NALL", file=deck)
        for number, point in enumerate(mesh.points, 1):
            print(number, *(f"{x:.12e}" for x in point), sep=",", file=deck)
        for name, (conductivity, capacity) in MATERIALS.items():
            print(f"*ELEMENT,TYPE=C3D10,ELSET={name}", file=deck)
            for index in mesh.cell_sets_dict[name]["tetra10"]:
                print(int(index) + 1, *(cells[index] + 1), sep=",", file=deck)
            print(f"*MATERIAL,NAME={name}\n*CONDUCTIVITY\n{conductivity}\n*DENSITY\n1", file=deck)
            print(
                f"*SPECIFIC HEAT\n{capacity}\n*SOLID SECTION,ELSET={name},MATERIAL={name}",
                file=deck,
            )
        print(f"*NSET,NSET=JUNCTION\n{junction + 1}", file=deck)
        print(f"*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,{AMBIENT}", file=deck)
        print(f"*STEP,INC=100000\n*HEAT TRANSFER,DIRECT\n{END / n_steps},{END}", file=deck)
        print(f"*DFLUX\ndie,BF,{SOURCE}\n*FILM", file=deck)
        for name, film in FILMS.items():
            for face in mesh.cells_dict["triangle6"][mesh.cell_sets_dict[name]["triangle6"]]:
                number, side = sides[frozenset(face[:3])]
                print(number, f"F{side}", AMBIENT, film, sep=",", file=deck)
        print(
            f"*NODE PRINT,NSET=JUNCTION,FREQUENCY={n_steps // N_REPORTS}\nNT\n*END STEP", file=deck
        )


def junction_of(output: str) -> Any:
    return np.array([entry["probes"][0]["u"] for entry in json.loads(output)["history"][1:]])


def main() -> None:
    folder = Path(sys.argv[2]).resolve()
    folder.mkdir(exist_ok=True)
    geometry = Path(sys.argv[3]) if len(sys.argv) > 3 else Path(__file__).parent / "parts/chip.geo"
    subprocess.run(
        ["gmsh", "-3", "-order", "2", "-v", "1", geometry, "-o", folder / "chip.msh"], check=True
    )
    mesh = meshio.read(folder / "chip.msh", "gmsh")
    junction = int(np.linalg.norm(mesh.points, axis=1).argmin())

    steady = [str(Path(sys.argv[1]).resolve() / "dogip-solve"), "--mesh=chip.msh", "--json"]
    steady += [f"--source=die: {SOURCE}", "--probe=" + ";".join(map(str, mesh.points[junction]))]
    steady += [f"--robin={name}: {film}; {AMBIENT}" for name, film in FILMS.items()]
    for name, (conductivity, capacity) in MATERIALS.items():
        steady += [f"--diffusion={name}: {conductivity}", f"--capacity={name}: {capacity}"]
    in_time = [*steady, f"--initial={AMBIENT}", f"--end-time={END}"]
    converged = junction_of(timed([*in_time, "--time-tolerance=1e-5"], folder).output)

    def error_of(values: Any) -> float:
        return float(abs(values - converged).max() / (converged[-1] - AMBIENT))

    ours = timed([*in_time, f"--time-tolerance={ACCURACY}"], folder)
    result = json.loads(ours.output)
    n_stages = 5 * (result["n_steps"] + result["n_rejected_steps"])
    one_solve = json.loads(timed(steady, folder).output)["seconds"]["solve"]
    print(
        f"DoGIP: {result['n_dofs']} DoFs, {result['n_steps']} steps, {ours.seconds:.1f} s,", end=" "
    )
    print(f"error {error_of(junction_of(ours.output)):.1e}")
    print(
        f"A stage takes {result['seconds']['solve'] / n_stages / one_solve:.2f} of a steady solve."
    )

    # The steps are doubled until the accuracy is met, or a run would take too long.
    for n_steps in (N_REPORTS * 2**i for i in range(10)):
        write_deck(mesh, junction, n_steps, folder / "chip.inp")
        run = timed(["ccx", "chip"], folder)
        if not run.output:
            print(f"CalculiX: {n_steps} steps take over {run.seconds:.0f} s.")
            break
        rows = [row.split() for row in (folder / "chip.dat").read_text().splitlines()]
        error = error_of(np.array([float(row[1]) for row in rows if len(row) == 2]))
        print(f"CalculiX: {n_steps} steps, {run.seconds:.1f} s, error {error:.1e},", end=" ")
        print(f"{run.seconds / ours.seconds:.1f} times our time", flush=True)
        if error < ACCURACY or run.seconds > 10 * ours.seconds:
            break


if __name__ == "__main__":
    main()
