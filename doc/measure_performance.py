"""Run the benchmarks behind doc/performance.md, print their tables and draw their plot.

    python3 doc/measure_performance.py build/bin RESULTS_FOLDER

Each run leaves a JSON file in the folder, and is not repeated while that is there. The plot needs
matplotlib. Nothing else should run on the machine meanwhile.
"""

import json
import math
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

DEGREES = (2, 3, 4)
PEER = "matrixfree-simd"
Report = dict[str, Any]


class Suite:
    def __init__(self, programs: Path, folder: Path) -> None:
        self.programs, self.folder = programs, folder
        folder.mkdir(exist_ok=True)

    def run(self, program: str, options: str, ranks: int = 1) -> Report:
        name = "".join(c if c.isalnum() else "_" for c in f"{program}{options}_{ranks}")
        path = self.folder / f"{name}.json"
        if not path.exists():
            launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
            command = [*launcher, str(self.programs / program), "--json", *options.split()]
            start = time.perf_counter()
            figures = json.loads(subprocess.check_output(command, cwd=self.folder))
            path.write_text(json.dumps(figures | {"wall": time.perf_counter() - start}))
        report: Report = json.loads(path.read_text())
        return report

    def bench(self, options: str, ranks: int = 1) -> dict[str, Report]:
        report = self.run("dogip-bench", options, ranks)
        results = {result["method"]: result for result in report["results"]}
        # Without a wider copy, the installed MatrixFree is the peer.
        if PEER not in results and "matrixfree" in results:
            results[PEER] = results["matrixfree"]
        return results

    def smooth(self, degree: int) -> dict[str, Report]:
        return self.bench(f"--degree {degree} --solve --rounds 7")

    def short(self, options: str, ranks: int = 1, rounds: int = 7) -> dict[str, Report]:
        peer = PEER if list(self.programs.parent.glob("lib*/dogip/*peer*")) else "matrixfree"
        return self.bench(f"--methods dogip,{peer} --rounds {rounds} {options}", ranks)


def speed(run: dict[str, Report], method: str) -> float:
    """In MDoF/s. Not a number if the method cannot run the case."""
    return float(run[method]["dofs_per_second"]) / 1e6 if method in run else math.nan


def seconds(run: dict[str, Report], method: str) -> float:
    """To a solution. Not a number if the method cannot run the case."""
    return float(run[method]["seconds_to_solution"]) if method in run else math.nan


def print_row(*cells: object) -> None:
    print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |")


def print_ratios(suite: Suite) -> None:
    runs = [suite.smooth(degree) for degree in DEGREES]
    for peer in (PEER, "csr"):
        print_row(f"`{peer}`", *(seconds(run, peer) / seconds(run, "dogip") for run in runs))
    for peer in (PEER, "csr"):
        print_row(f"`{peer}`", *(speed(run, "dogip") / speed(run, peer) for run in runs))


def print_methods(suite: Suite) -> None:
    for degree in DEGREES:
        run = suite.smooth(degree)
        for method, result in run.items():
            print_row(
                degree,
                f"`{method}`",
                speed(run, method),
                round(result["bytes_per_dof"]),
                f"{100 * result['fraction_of_bound']:.0f} % ({result['bound']})",
                result.get("seconds_to_solution", ""),
                result.get("iterations", ""),
            )


def print_cases(suite: Suite) -> None:
    cases = [
        ("constant", "--coefficient constant", DEGREES),
        ("cut", "--coefficient cut", (3,)),
        ("smooth", "", (1,)),
        ("2D, smooth", "--dim 2", DEGREES),
        ("mass, smooth", "--problem projection", (1, *DEGREES)),
    ]
    for title, options, degrees in cases:
        for degree in degrees:
            # At degree 1 a million DoFs take six million cells.
            run = suite.short(f"{options} --degree {degree}" + " --dofs 250000" * (degree == 1))
            print_row(
                title,
                degree,
                speed(run, "dogip"),
                speed(run, "dogip") / speed(run, PEER),
                speed(run, "dogip") / speed(run, "csr"),
                run["dogip"]["bytes_per_dof"],
            )


def print_elasticity(suite: Suite) -> None:
    for degree in DEGREES:
        run = suite.short(f"--problem elasticity --degree {degree} --dofs 300000 --solve", rounds=1)
        print_row(
            degree,
            speed(run, "dogip"),
            speed(run, "dogip") / speed(run, PEER),
            speed(run, "dogip") / speed(run, "csr"),
            run["dogip"]["bytes_per_dof"],
            *(f"{seconds(run, m):.3g} ({run[m]['iterations']})" for m in ("dogip", PEER, "csr")),
            *(seconds(run, peer) / seconds(run, "dogip") for peer in (PEER, "csr")),
        )


def print_meshes_and_ranks(suite: Suite) -> None:
    if not (suite.folder / "box.msh").exists():
        (suite.folder / "box.geo").write_text(
            'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 0.028;\n'
        )
        subprocess.run(["gmsh", "-3", "-v", "1", "box.geo"], cwd=suite.folder, check=True)
    runs = {
        f"gmsh, `--order {order}`": suite.short(f"--degree 3 --mesh box.msh --order {order}")
        for order in ("hilbert", "file-renumbered", "file")
    }
    runs |= {"cube": suite.short("--degree 3"), "cube, 2 ranks": suite.short("--degree 3", 2)}
    for title, run in runs.items():
        print_row(title, speed(run, "dogip"), speed(run, PEER), speed(run, "csr"))


def print_sizes(suite: Suite) -> None:
    for n, degree in ((50, 2), (33, 3), (25, 4), (54, 4)):
        report = suite.run(
            "dogip-solve",
            f"--mesh cube:{n} --degree {degree} --source 1 --tolerance 1e-8 "
            "--dirichlet all:0 --diffusion 2+sin(3*x)*cos(y+z)",
        )
        n_dofs, times = report["n_dofs"], report["seconds"].values()
        memory = round(report["peak_memory_bytes"] / n_dofs)
        print_row(degree, n_dofs, *times, report["wall"] - sum(times), report["wall"], memory)
    for ranks in (2, 8, 27):
        options = f"--degree 3 --dofs {15000 * ranks} --methods csr --coefficient constant"
        print_row(ranks, *suite.run("dogip-bench", f"{options} --rounds 1", ranks)["halo"].values())


def draw(suite: Suite, path: Path) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(11, 3.2), layout="constrained")
    quantities = [
        ("dofs_per_second", 1e-6, "vmult, million DoFs per second"),
        ("bytes_per_dof", 1, "Operator, bytes per DoF"),
        ("seconds_to_solution", 1, "Seconds to solution, with setup"),
    ]
    for panel, (key, factor, title) in zip(panels, quantities):
        for place, method in enumerate(suite.smooth(2)):
            heights = [factor * suite.smooth(k).get(method, {}).get(key, 0) for k in DEGREES]
            panel.bar([k + (place - 2) / 6 for k in DEGREES], heights, 1 / 6, label=method)
        panel.set(title=title, xlabel="degree", xticks=DEGREES)
    panels[1].legend()
    figure.savefig(path, dpi=90)


def main() -> None:
    suite = Suite(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
    sections = (print_ratios, print_methods, print_cases, print_meshes_and_ranks)
    for section in (*sections, print_sizes, print_elasticity):
        section(suite)
        print(flush=True)
    draw(suite, Path(__file__).resolve().parent / "performance.png")


if __name__ == "__main__":
    main()
