"""Compares the reported errors with the true ones, on seeded random problems with known answers.

    DOGIP_BIN=build/bin python3 tests/programs/accuracy_study.py N_PROBLEMS [FIRST_SEED]

prints the table of doc/accuracy.md, and each figure whose error was reported too small.
"""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy

from known_answers import FAMILIES

# Rounding gives the exact answers about this relative error, so no true error is taken to be less.
PRECISION = 1e-13

Comparison = namedtuple("Comparison", "family ratio path command")


def entry_at(data, path):
    for key in path.split("/"):
        data = data[int(key)] if isinstance(data, list) else data[key]
    return data


def compare(seed):
    """Solve the problem of a seed. The families and the dimensions take turns."""
    random = numpy.random.default_rng(seed)
    family, dim = FAMILIES[seed % len(FAMILIES)], 2 + seed % 2
    problem = family(random, dim)
    if random.random() < 0.25:
        goal = [f"--accuracy={10 ** random.uniform(-5 + dim / 2, -2)}", "--max-dofs=30000"]
    else:
        goal = ["--estimate", f"--degree={random.integers(3, 8 - dim)}"]
    command = [
        str(Path(os.environ["DOGIP_BIN"]).resolve() / problem.program),
        *problem.arguments,
        *goal,
    ]
    with tempfile.TemporaryDirectory() as folder:
        if problem.geometry:
            Path(folder, "part.geo").write_text(problem.geometry + "\n")
            subprocess.run(["gmsh", "-v", "1", f"-{dim}", "part.geo"], cwd=folder, check=True)
            command.append("--mesh=part.msh")
        run = subprocess.run([*command, "--json"], cwd=folder, capture_output=True, text=True)
    # A run that stops at the limit of the DoFs must be as honest as any other.
    assert run.returncode in (0, 3) and run.stdout, (seed, shlex.join(command), run.stderr)
    result = json.loads(run.stdout)

    comparisons = []
    for path, exact in problem.answers.items():
        true_error = max(abs(entry_at(result, path) - exact), PRECISION * abs(exact))
        # All these figures are finite, so to call one infinite is the worst mistake.
        reported = entry_at(result["errors"], path) or 0
        comparisons.append(
            Comparison(
                family.__name__,
                reported / true_error,
                path,
                f"seed {seed}: {shlex.join(command[1:])}",
            )
        )
    return comparisons


def study(seeds, n_threads=1):
    with ThreadPoolExecutor(n_threads) as pool:
        return [comparison for own in pool.map(compare, seeds) for comparison in own]


def print_row(title, comparisons):
    ratios = numpy.array([comparison.ratio for comparison in comparisons])
    share, median = 100 * numpy.mean(ratios >= 1), numpy.median(ratios)
    print(f"| {title} | {len(ratios)} | {share:.1f} % | {ratios.min():.2f} | {median:.1f} |")


if __name__ == "__main__":
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    everything = study(range(first, first + int(sys.argv[1])), os.cpu_count())
    for comparison in everything:
        if comparison.ratio < 1:
            print(f"{comparison.ratio:.2f}", comparison.family, comparison.path, comparison.command)
    for name in dict.fromkeys(comparison.family for comparison in everything):
        print_row(name, [comparison for comparison in everything if comparison.family == name])
    print_row("All", everything)
