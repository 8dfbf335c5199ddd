"""Compare the programs with those of an earlier release, and print that table for the manual.

    python3 doc/measure_release.py build/bin BIN_OF_AN_EARLIER_RELEASE

Nothing else should run on the machine meanwhile.
"""

import json
import sys
from pathlib import Path

from timed_runs import Run, in_turns, timed

GYROID = "abs(sin(X)*cos(Y) + sin(Y)*cos(Z) + sin(Z)*cos(X)) - 0.45"
# The benchmark also solves with an assembled matrix, which makes a turn long.
N_BENCHMARK_TURNS = 2


def compare(folders: list[Path], program: str, options: list[str], n_turns: int) -> list[Run]:
    commands = {str(folder): [str(folder / program), *options] for folder in folders}
    return list(in_turns(commands, Path.cwd(), n_turns).values())


def print_cube(folders: list[Path], degree: int) -> None:
    solves: list[list[float]] = [[], []]
    speeds: list[list[float]] = [[], []]
    for _ in range(N_BENCHMARK_TURNS):
        for i, folder in enumerate(folders):
            options = f"--degree {degree} --methods dogip --solve --rounds 1 --json".split()
            run = timed([str(folder / "dogip-bench"), *options], Path.cwd())
            result = json.loads(run.output)["results"][0]
            solves[i].append(result["seconds_to_solution"])
            speeds[i].append(result["dofs_per_second"])

    options = [f"--mesh=cube:{100 // degree}", f"--degree={degree}", "--tolerance=1e-8"]
    options += ["--diffusion=2+sin(3*x)*cos(y+z)", "--source=1", "--dirichlet=all: 0"]
    ours, earlier = compare(folders, "dogip-solve", options, 1)
    print(
        f"Degree {degree}: solve {min(solves[1]) / min(solves[0]):.2f}×,",
        f"vmult {max(speeds[0]) / max(speeds[1]):.2f}×,",
        f"peak memory {ours.megabytes:.0f} MB or {100 * ours.megabytes / earlier.megabytes:.0f} %",
        flush=True,
    )


def main() -> None:
    folders = [Path(path).resolve() for path in sys.argv[1:3]]
    level_set = GYROID
    for axis in "xyz":
        level_set = level_set.replace(axis.upper(), f"2*pi*{axis}")
    gyroid = ["--dim=3", "--cells=8", f"--level-set={level_set}", "--poisson=0.3"]
    gyroid += ["--young=inside: 1", "--young=outside: 0"]
    rubber = ["--mesh=cube:14", "--young=1", "--poisson=0.499", "--displacement=0: 0; 0; 0"]
    rubber += ["--traction=1: 0; 0; -1"]
    for title, program, options, n_turns in (
        ("Start", "dogip-solve", ["--version"], 9),
        ("Gyroid", "dogip-homogenize", gyroid, 2),
        ("Rubber", "dogip-elasticity", rubber, 2),
    ):
        ours, earlier = compare(folders, program, options, n_turns)
        print(f"{title}: {ours.seconds:.2f} s against {earlier.seconds:.2f} s", flush=True)
    for degree in (2, 3, 4):
        print_cube(folders, degree)


if __name__ == "__main__":
    main()
