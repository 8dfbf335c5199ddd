"""Time whole runs of programs on one core, in turns."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

# After a run of more seconds than the first, a program gets no further turn. At the second it is
# stopped.
PATIENCE, LIMIT = 18, 180


@dataclass
class Run:
    seconds: float
    megabytes: float
    # Empty if the program was stopped.
    output: str


def timed(command: list[str], folder: Path) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(
        ["timeout", str(LIMIT), *command],
        cwd=folder,
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0 and seconds < LIMIT:
        raise RuntimeError(f"{' '.join(command)} failed.")
    return Run(seconds, usage.ru_maxrss * 1024 / 1e6, output if status == 0 else "")


def in_turns(commands: dict[str, list[str]], folder: Path, n_turns: int = 3) -> dict[str, Run]:
    """For each command, the run of the median time."""
    runs: dict[str, list[Run]] = {name: [] for name in commands}
    for _ in range(n_turns):
        for name, command in commands.items():
            if all(run.seconds < PATIENCE for run in runs[name]):
                runs[name].append(timed(command, folder))
    return {
        name: sorted(own, key=lambda run: run.seconds)[(len(own) - 1) // 2]
        for name, own in runs.items()
    }
