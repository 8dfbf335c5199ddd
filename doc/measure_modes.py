"""Time the modes of the bracket against CalculiX.

    /usr/bin/python3 doc/measure_modes.py build/bin WORK_FOLDER

It needs Debian's gmsh, calculix-ccx and python3-meshio. Nothing else should run on the machine
meanwhile.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from measure_parts import DENSITY, PARTS, POISSON, YOUNG, make_mesh, write_deck
from timed_runs import Run, in_turns, timed


def command_for(mesh: str, degree: int, n_modes: int) -> list[str]:
    command = [
        str(Path(sys.argv[1]).resolve() / "dogip-elasticity"),
        f"--mesh={mesh}.msh",
        "--json",
    ]
    command += [f"--young={YOUNG}", f"--poisson={POISSON}", f"--density={DENSITY}"]
    command += ["--displacement=held: 0; 0; 0", "--output=modes.vtu"]
    return [*command, f"--degree={degree}", f"--modes={n_modes}"]


def frequencies_of(run: Run) -> Any:
    return np.array(json.loads(run.output)["frequencies"])


def main() -> None:
    folder = Path(sys.argv[2]).resolve()
    folder.mkdir(exist_ok=True)
    make_mesh(PARTS[0], folder / "fine.msh")
    make_mesh(PARTS[1], folder / "coarse.msh")
    write_deck(PARTS[0], folder / "fine.msh", folder / "fine.inp", n_modes=6)
    commands = {
        "CalculiX": ["ccx", "fine"],
        "Fine, degree 2": command_for("fine", 2, 6),
        "Coarse, degree 3": command_for("coarse", 3, 6),
    }
    runs = in_turns(commands, folder)
    peer = runs.pop("CalculiX")
    # The first table of its results has the cycles per time in its fourth column.
    rows = [row.split() for row in (folder / "fine.dat").read_text().splitlines()]
    theirs = np.array([float(row[3]) for row in rows if len(row) == 5 and row[0].isdigit()][:6])
    converged = frequencies_of(timed(command_for("fine", 3, 6), folder))
    print(f"CalculiX: {peer.seconds:.1f} s, {peer.megabytes:.0f} MB,", end=" ")
    print(f"{abs(theirs / converged - 1).max():.1e} from the fine mesh at degree 3")
    for name, run in runs.items():
        ours = frequencies_of(run)
        print(
            f"{name}: {run.seconds:.2f} s, {peer.seconds / run.seconds:.1f} times as fast,", end=" "
        )
        print(f"{run.megabytes:.0f} MB, {abs(ours / converged - 1).max():.1e} from that,", end=" ")
        print(f"{abs(ours / theirs - 1).max():.1e} from CalculiX", flush=True)

    few, many = (timed(command_for("fine", 2, n), folder) for n in (5, 50))
    print(
        f"Fifty modes: {many.seconds:.1f} s, {many.seconds / few.seconds:.1f} times five,", end=" "
    )
    print(f"{many.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
