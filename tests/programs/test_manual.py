"""The manual's commands run and print what it shows, and its links lead somewhere."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

import numpy
import tifffile
from support import TWO_BOXES, ProgramTest

PROJECT = Path(__file__).resolve().parents[2]
DEMO = PROJECT / "applications/demo"
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "doc").glob("*.md"))]
NUMBER = r"-?\d+\.?\d*(?:e[-+]?\d+)?"


def blocks_of(page):
    return re.findall(r"^```(\w+)\n(.*?)^```$", page.read_text(), re.M | re.S)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings}


def figures_of(line):
    """The words of a line, and its numbers but for errors and places, which can differ."""
    line = re.sub(rf"(\+/?-|±) *{NUMBER}", "", line)
    line = re.sub(r", at \(.*", "", line)
    return re.sub(NUMBER, " ", line).split(), [float(text) for text in re.findall(NUMBER, line)]


def agree(shown, printed):
    """Numbers agree to 1 % of the largest in their line. An adaptive mesh depends on rounding."""
    (words, numbers), (other_words, others) = figures_of(shown), figures_of(printed)
    slack = 0.01 * max(map(abs, numbers), default=0)
    return (
        words == other_words
        and len(numbers) == len(others)
        and all(abs(a - b) <= slack for a, b in zip(numbers, others))
    )


class Manual(ProgramTest):
    def shell(self, commands):
        path = os.environ["DOGIP_BIN"] + os.pathsep + os.environ["PATH"]
        run = subprocess.run(
            ["bash", "-ec", commands],
            cwd=self.folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.returncode, 0, commands + run.stderr)
        return run.stdout

    def take_file(self, text):
        """A file either names itself in its first line, or is one of the demos."""
        name = re.match(r"(?:#|//) (\w+\.\w+)\n", text)
        if name:
            self.write(name[1], text)
        else:
            self.assertIn(text, [path.read_text() for path in DEMO.iterdir()])

    def supply_own_files(self):
        """Small stand-ins for the files that the manual calls a reader's own."""
        self.mesh(TWO_BOXES, "-3")
        _, y, x = numpy.indices((32, 32, 32))
        scan = numpy.uint8(255 * (numpy.hypot(x - 16, y - 16) < 9))
        scan.tofile(self.folder / "scan.raw")
        tifffile.imwrite(self.folder / "scan.tif", scan)
        tifffile.imwrite(self.folder / "micrograph.tif", scan[0])

    def test_commands_print_what_is_shown(self):
        self.supply_own_files()
        shutil.copytree(DEMO, self.folder, dirs_exist_ok=True)
        shutil.copytree(PROJECT / "doc/parts", self.folder / "parts")
        for page in PAGES:
            with self.subTest(page=page.name):
                printed = ""
                for language, text in blocks_of(page):
                    if language in ("geo", "prm"):
                        self.take_file(text)
                    elif language == "sh":
                        printed = self.shell(text)
                    elif language == "text":
                        for line in text.splitlines():
                            self.assertTrue(
                                any(agree(line, own) for own in printed.splitlines()),
                                f"{line}\nis not in\n{printed}",
                            )

    def test_the_examples_of_the_help_run(self):
        for program in ("dogip-solve", "dogip-elasticity", "dogip-homogenize"):
            text = self.shell(f"{program} --help").replace("\\\n", "")
            examples = re.findall(rf"^  {program} --.*", text, re.M)
            self.assertTrue(examples)
            for example in examples:
                self.shell(example)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.M | re.S)
            for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))


if __name__ == "__main__":
    unittest.main()
