"""Run clang-tidy on every translation unit of a build, and remember the passes by content."""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "dogip-clang-tidy"


def compiler_flags(command: str) -> list[str]:
    """The arguments that decide what the code means, without those that only GCC knows."""
    words = shlex.split(command)
    flags = [word for word in words if word.startswith(("-D", "-I", "-std", "-m"))]
    return flags + [f"-isystem{path}" for flag, path in zip(words, words[1:]) if flag == "-isystem"]


def fingerprint(source: str, flags: list[str]) -> str:
    """Covers the linter, its settings and all included text, but not where the checkout is."""
    commands = [["clang-tidy", "--version"], ["c++", "-E", "-C", "-P", "-dD", *flags, source]]
    text = b"".join(subprocess.check_output(command) for command in commands)
    text += (ROOT / ".clang-tidy").read_bytes()
    return hashlib.sha256(text.replace(bytes(ROOT), b"")).hexdigest()


def lint(entry: dict[str, str]) -> bool:
    source, flags = entry["file"], compiler_flags(entry["command"])
    stamp = CACHE / fingerprint(source, flags)
    if stamp.exists():
        return True
    # One instruction set shows all the code of the kernels.
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", source, "--"]
    result = subprocess.run(
        [*command, *flags, "-DHWY_COMPILE_ONLY_STATIC"], capture_output=True, text=True, check=False
    )
    if result.returncode != 0:
        print(result.stdout + result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main(build: Path) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    # A file that is compiled twice is checked once.
    entries = json.loads((build / "compile_commands.json").read_text())
    units = list({entry["file"]: entry for entry in reversed(entries)}.values())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lint, units))
    print(f"clang-tidy: {sum(results)} of {len(results)} translation units are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
