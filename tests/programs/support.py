"""Runs the programs as a user would, in a scratch directory."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

LINEAR = ["--dirichlet", "all: x + 2*y"]
DISC = 'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.2;'
TWO_BOXES = """SetFactory("OpenCASCADE"); Box(1) = {0,0,0,1,1,1}; Box(2) = {1,0,0,1,1,1};
Coherence; Mesh.MeshSizeMax = 0.5; e = 1e-3;
Physical Volume("a") = {1}; Physical Volume("b") = {2};
Physical Surface("left") = Surface In BoundingBox{-e,-1,-1,e,2,2};
Physical Surface("mid") = Surface In BoundingBox{1-e,-1,-1,1+e,2,2};
Physical Surface("right") = Surface In BoundingBox{2-e,-1,-1,2+e,2,2};
Physical Surface("bottom") = Surface In BoundingBox{-1,-1,-e,3,2,e};
Physical Surface("top") = Surface In BoundingBox{-1,-1,1-e,3,2,1+e};
Physical Point("origin") = Point In BoundingBox{-e,-e,-e,e,e,e};
Physical Curve("edge") = Curve In BoundingBox{-e,-e,-e,e,2,e};"""


class ProgramTest(unittest.TestCase):
    program = "dogip-solve"

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_program(self, *arguments, ranks=1, **environment):
        launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
        command = [*launcher, Path(os.environ["DOGIP_BIN"]) / self.program, *map(str, arguments)]
        return subprocess.run(
            command,
            capture_output=True,
            text=True,
            errors="replace",
            cwd=self.folder,
            env=os.environ | environment,
            timeout=int(os.environ.get("DOGIP_TEST_TIMEOUT", 600)),
        )

    def result(self, *arguments, **keywords):
        run = self.run_program(*arguments, "--json", **keywords)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertNotIn("ML*", run.stderr)
        return json.loads(run.stdout)

    def result_and_warnings(self, *arguments, **keywords):
        run = self.run_program(*arguments, "--json", **keywords)
        self.assertEqual(run.returncode, 0, run.stderr)
        lines = [line for line in run.stderr.splitlines() if line.startswith("Warning")]
        return json.loads(run.stdout), "\n".join(lines)

    def mesh(self, script, *options):
        self.write("part.geo", script + "\n")
        command = ["gmsh", "-v", "1", *options, "part.geo", "-o", "part.msh"]
        subprocess.run(command, cwd=self.folder, check=True)
        return "--mesh=part.msh"

    def assert_refused(self, phrases, *arguments, ranks=1, status=2):
        run = self.run_program(*arguments, ranks=ranks)
        self.assertEqual((run.returncode, run.stdout), (status, ""), run.stderr)
        self.assertEqual(run.stderr.count("Error: "), 1, run.stderr)
        self.assertNotIn("Stacktrace", run.stderr)
        for phrase in phrases:
            self.assertIn(phrase, run.stderr)

    def assert_close(self, found, expected, tolerance=1e-9):
        self.assertLessEqual(abs(found - expected), tolerance * abs(expected), (found, expected))

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
