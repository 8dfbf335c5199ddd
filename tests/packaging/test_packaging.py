"""Install the build, and use it as a stranger would: the tutorial, and the code in the manual."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]


def run(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=cwd)
    if result.returncode != 0:
        raise AssertionError(result.stdout + result.stderr)
    return result.stdout


def numbers(text):
    return [float(word) for word in re.findall(r"(?<= )[\d.]+(?:e-?\d+)?", text)]


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        # Moving the tree shows that it does not remember its place.
        run("cmake", "--install", os.environ["DOGIP_BUILD"], "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "prefix")

    def build(self, project, build, *options):
        copy = shutil.copytree(SOURCE / project, self.folder / f"{build.name}-source")
        run(
            "cmake",
            "-S",
            copy,
            "-B",
            build,
            f"-DCMAKE_PREFIX_PATH={self.prefix}",
            f"-DCMAKE_CXX_FLAGS={os.environ['DOGIP_FLAGS']}",
            *options,
        )
        run("cmake", "--build", build, "--parallel", "2")

    def test_no_file_knows_the_checkout(self):
        for path in self.prefix.rglob("*"):
            if path.is_file():
                self.assertFalse(bytes(SOURCE) + b"/" in path.read_bytes(), path)

    def test_the_build_folder_does_not_hide_the_installed_package(self):
        # CMake looks for packages beside each folder of the PATH, where the README puts build/bin.
        path = f"{os.environ['DOGIP_BUILD']}/bin:{self.prefix}/bin:{os.environ['PATH']}"
        tutorial, build = SOURCE / "applications/tutorial", self.folder / "found"
        run("env", f"PATH={path}", "cmake", "-S", tutorial, "-B", build)
        self.assertIn(f"DoGIP_DIR:PATH={self.prefix}/", (build / "CMakeCache.txt").read_text())

    def test_tutorial(self):
        build = self.folder / "tutorial"
        # The default linker takes up to a minute per program. The manual's code below tries it.
        linker = ["-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=mold"] if shutil.which("mold") else []
        self.build("applications/tutorial", build, "-DCMAKE_BUILD_TYPE=Release", *linker)
        poisson, heat, inclusion, beam, adaptive, newton, topology = (
            run(os.environ["MPIEXEC"], "-n", 2, build / step, cwd=build)
            for step in ("poisson", "heat", "inclusion", "beam", "adaptive", "newton", "topology")
        )
        *residuals, distance = numbers(newton)
        self.assertLessEqual(len(residuals), 6)
        self.assertLess(residuals[-1], 1e-9)
        self.assertLess(distance, 1e-6)
        compliances = numbers(topology)
        self.assertLess(compliances[-1], compliances[0] / 3)
        self.assertAlmostEqual(compliances[-1] / compliances[-2], 1, delta=0.02)
        self.assertAlmostEqual(numbers(poisson)[-1], 5, delta=0.2)
        self.assertLess(numbers(heat)[-1], 2e-5)
        support, sag, theory = numbers(beam)
        self.assertAlmostEqual(support, 192.5, delta=1e-3)
        self.assertAlmostEqual(sag / theory, 1, delta=0.01)
        for line in adaptive.splitlines():
            energy, error = numbers(line)
            self.assertAlmostEqual(energy, 0.39796885, delta=error)
        self.assertLess(error, 3e-4 * energy)
        lines = inclusion.splitlines()
        self.assertEqual(len(lines), 4)
        for line in lines[:3]:
            found, true = numbers(line)[-2:]
            self.assertTrue(true < found < 1.03 * true, line)

    def test_code_in_the_manual_in_a_debug_build_for_this_processor(self):
        build = self.folder / "manual"
        build.mkdir()
        pages = [SOURCE / "README.md", *sorted((SOURCE / "doc").glob("*.md"))]
        blocks = [
            block
            for page in pages
            for block in re.findall(r"```cpp\n(.*?)```", page.read_text("utf-8"), re.S)
        ]
        self.assertGreater(len(blocks), 3)
        (build / "manual_blocks.inc").write_text("".join(f"{{\n{b}}}\n" for b in blocks), "utf-8")
        self.build("tests/packaging", build, "-DCMAKE_BUILD_TYPE=Debug")
        run(os.environ["MPIEXEC"], "-n", 2, build / "manual", cwd=build)


if __name__ == "__main__":
    unittest.main()
