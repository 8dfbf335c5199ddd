"""Time ten load cases of the fine bracket against one.

    /usr/bin/python3 doc/measure_load_cases.py build/bin WORK_FOLDER

It needs Debian's gmsh and python3-meshio. Nothing else should run on the machine meanwhile.
"""

import math
import sys
from pathlib import Path

from measure_parts import PARTS, POISSON, YOUNG, make_mesh
from timed_runs import in_turns


def parameters_for(n_cases: int) -> str:
    """Each case has a traction of another direction and another distribution."""
    lines = ["set mesh = fine.msh", f"set young = {YOUNG}", f"set poisson = {POISSON}"]
    lines.append("set displacement = held: 0; 0; 0")
    for case in range(n_cases):
        traction = f"{math.cos(case)}; {math.sin(case)}; (y/40)^{case}"
        lines += [f"subsection case {case}", f"set traction = loaded: {traction}", "end"]
    return "\n".join(lines) + "\n"


def main() -> None:
    program, folder = Path(sys.argv[1]).resolve() / "dogip-elasticity", Path(sys.argv[2]).resolve()
    folder.mkdir(exist_ok=True)
    make_mesh(PARTS[0], folder / "fine.msh")
    commands = {}
    for name, n_cases in (("one", 1), ("ten", 10)):
        (folder / f"{name}.prm").write_text(parameters_for(n_cases))
        commands[name] = [str(program), f"{name}.prm", "--json"]
    runs = in_turns(commands, folder)
    for name, run in runs.items():
        print(f"{name}: {run.seconds:.2f} s, {run.megabytes:.0f} MB")
    print(f"Ten cases take {runs['ten'].seconds / runs['one'].seconds:.1f} times as long as one.")


if __name__ == "__main__":
    main()
