"""No run loses a file, leaves a part of one, or hides that it could not write."""

import os
import subprocess
import unittest
from pathlib import Path

from support import LINEAR, ProgramTest

SQUARE = ["--mesh=square:2", *LINEAR]


class Output(ProgramTest):
    def start(self, *arguments, **streams):
        command = [Path(os.environ["DOGIP_BIN"]) / self.program, *arguments]
        return subprocess.Popen(command, cwd=self.folder, text=True, **streams)

    def test_it_is_checked_first_and_replaced_only_when_complete(self):
        self.assert_refused(["Cannot write"], "--mesh=none.msh", "--output=none/u.vtu", ranks=2)
        old = self.write("out/u.vtu", "old")
        problem = ["--mesh=square:30", *LINEAR, "--max-iterations=1", f"--output={old}"]
        self.assert_refused(["1 iterations", "residual is"], *problem, ranks=2, status=3)
        self.assertEqual([path.read_text() for path in old.parent.iterdir()], ["old"])

    def test_it_keeps_the_permissions_of_the_old_file(self):
        old = self.write("u.vtu", "old")
        old.chmod(0o600)
        self.result(*SQUARE, "--output=u.vtu", ranks=2)
        self.assertIn(b"VTKFile", old.read_bytes())
        self.assertEqual(old.stat().st_mode & 0o777, 0o600)

    def test_a_run_that_is_killed_while_it_writes_leaves_nothing(self):
        old = self.write("out/u.vtu", "old")
        try:
            os.close(os.open(old.parent, os.O_TMPFILE | os.O_WRONLY))
        except OSError:
            self.skipTest("This file system has no files without a name.")
        run = self.start("--mesh=square:300", *LINEAR, f"--output={old}")

        def is_writing():
            try:
                return any(
                    os.readlink(link).startswith(str(old.parent)) and link.stat().st_size > 0
                    for link in Path(f"/proc/{run.pid}/fd").iterdir()
                )
            except OSError:
                return False

        while run.poll() is None and not is_writing():
            pass
        run.kill()
        run.wait()
        self.assertEqual(list(old.parent.iterdir()), [old])
        self.assertRegex(old.read_bytes()[-20:], rb"^old$|</VTKFile>")

    def test_it_never_replaces_an_input(self):
        self.result(*SQUARE, "--output=in.vtu")
        mesh = (self.folder / "in.vtu").read_bytes()
        os.symlink("in.vtu", self.folder / "soft.vtu")
        os.link(self.folder / "in.vtu", self.folder / "hard.vtu")
        for name in ("in.vtu", "./in.vtu", "soft.vtu", "hard.vtu"):
            problem = ["--mesh=in.vtu", "--reaction=1", f"--output={name}"]
            self.assert_refused(["same file as --mesh"], *problem, ranks=1 + (name == "in.vtu"))
        self.assertEqual((self.folder / "in.vtu").read_bytes(), mesh)

    def test_a_full_disk_behind_standard_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            for options in ([], ["--json"]):
                run = self.start(*SQUARE, *options, stdout=full, stderr=subprocess.PIPE)
                self.assertIn("Cannot write the results", run.communicate()[1])
                self.assertEqual(run.returncode, 2)


if __name__ == "__main__":
    unittest.main()
