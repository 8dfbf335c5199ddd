"""Includes run one way, and only one folder and one program look behind an interface."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCE = ROOT / "source"
TRILINOS = r"(Anasazi|Epetra|Tpetra|Belos|Teuchos|MueLu|ml_|Amesos|Ifpack)"


def includes(folder):
    """Each file under a folder, with each header that it includes."""
    files = [path for path in sorted(folder.rglob("*")) if path.suffix in (".h", ".cc")]
    assert files, folder
    pattern = re.compile(r'^#\s*include [<"]([^>"]+)[>"]', re.MULTILINE)
    return [(path, name) for path in files for name in pattern.findall(path.read_text("utf-8"))]


class Layout(unittest.TestCase):
    def test_a_folder_includes_only_those_before_it(self):
        listed = (SOURCE / "CMakeLists.txt").read_text()
        order = re.findall(r"^(?:dogip_add_folder|add_subdirectory)\(([\w/]+)", listed, re.M)
        folders = {path.parent.relative_to(SOURCE).as_posix() for path, _ in includes(SOURCE)}
        self.assertEqual(sorted(order), sorted(folders))
        for path, name in includes(SOURCE):
            if (SOURCE / name).exists():
                user = order.index(path.parent.relative_to(SOURCE).as_posix())
                self.assertLessEqual(order.index(str(Path(name).parent)), user, (path, name))

    def test_one_folder_includes_trilinos(self):
        users = {
            path.parent
            for top in ("source", "include", "applications")
            for path, name in includes(ROOT / top)
            if re.match(TRILINOS, name)
        }
        self.assertEqual(users, {SOURCE / "solvers/trilinos"})

    def test_only_the_benchmark_looks_inside(self):
        users = {
            path.parent
            for top in ("include", "applications")
            for path, name in includes(ROOT / top)
            if (SOURCE / name).is_file()
        }
        self.assertEqual(users, {ROOT / "applications/bench"})


if __name__ == "__main__":
    unittest.main()
