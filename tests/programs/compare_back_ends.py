"""Tpetra and MueLu give the answers of Epetra and ML, in at most 30 % more iterations.

DOGIP_BIN holds the programs of a build with Tpetra, and DOGIP_EPETRA_BIN those of one with Epetra.
Each coarsest problem is large enough for AMG to have several levels.
"""

import os
import shlex
import unittest
from unittest import mock

from support import ProgramTest

SMOOTH = '--diffusion "2+sin(3*x)*cos(y+z)" --source 1 --dirichlet "all: 0"'
BALL = '--level-set "(x-0.5)^2 + (y-0.5)^2 - 0.09"'
CLAMPED = '--young 1 --poisson 0.3 --displacement "0: 0; 0; 0" --force "0; 0; -1"'
CASES = [
    ("dogip-solve", f"--mesh square:300 --degree 1 {SMOOTH}"),
    ("dogip-solve", f"--mesh square:150 --degree 3 {SMOOTH}"),
    ("dogip-solve", f"--mesh cube:24 --degree 1 {SMOOTH}"),
    ("dogip-solve", f"--mesh cube:20 --degree 2 {SMOOTH}"),
    ("dogip-solve", f"--mesh cube:10 --degree 3 --preconditioner amg {SMOOTH}"),
    ("dogip-solve", '--mesh square:150 --source "cos(pi*x)"'),
    ("dogip-solve", f'--mesh square:150 {BALL} --diffusion "inside: 1e4" {SMOOTH}'),
    ("dogip-solve", f'--mesh square:150 {BALL} --diffusion "inside: 0" {SMOOTH}'),
    ("dogip-solve", '--mesh square:200 --diffusion "1; 0; 0; 1e-4" --source 1 --dirichlet all:0'),
    ("dogip-elasticity", f"--mesh cube:16 --degree 1 {CLAMPED}"),
    ("dogip-elasticity", f"--mesh cube:14 --degree 2 {CLAMPED}"),
    (
        "dogip-elasticity",
        f'--mesh square:100 {BALL} --young 1 --young "inside: 100" --poisson 0.3 '
        '--displacement "0: 0; free" --displacement "2: free; 0" --traction "1: 1; 0"',
    ),
    (
        "dogip-elasticity",
        '--mesh cube:12 --young 1 --poisson 0.3 --traction "0: -1; 0; 0" --traction "1: 1; 0; 0"',
    ),
]


class BackEnds(ProgramTest):
    def test_same_answers_in_like_iterations(self):
        for self.program, options in CASES:
            for ranks in (1, 2):
                with self.subTest(options, ranks=ranks):
                    new = self.result(*shlex.split(options), ranks=ranks)
                    with mock.patch.dict(os.environ, DOGIP_BIN=os.environ["DOGIP_EPETRA_BIN"]):
                        old = self.result(*shlex.split(options), ranks=ranks)
                    print(old["iterations"], new["iterations"], ranks, options, flush=True)
                    names = [run["trilinos_back_end"] for run in (old, new)]
                    self.assertEqual(names, ["Epetra", "Tpetra"])
                    self.assert_close(new["energy"], old["energy"])
                    self.assertLessEqual(new["iterations"], 1.3 * old["iterations"])


if __name__ == "__main__":
    unittest.main()
