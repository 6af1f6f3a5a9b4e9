"""Runs clang-tidy on every unit of a finished build, except those that have passed unchanged.

A pass is remembered under a hash of the checks, the command and every project file that the unit
includes, so it holds in any checkout.
"""

import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CLANG_TIDY = "clang-tidy-19"
ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "weft" / "clang-tidy"


@dataclass(frozen=True)
class Unit:
    build: Path
    source: Path
    command: str

    def project_files(self) -> list[Path]:
        words = self.command.split()
        output = words[words.index("-o") + 1]
        query = ["ninja", "-t", "deps", output]
        listing = subprocess.check_output(query, cwd=self.build, text=True).splitlines()[1:]
        files = {(self.build / line.strip()).resolve() for line in listing if line}
        if not files:
            sys.exit(f"{self.source} has not been built")
        return sorted(file for file in files if file.is_relative_to(ROOT))

    def fingerprint(self, tool_version: bytes) -> str:
        parts = [tool_version, (ROOT / ".clang-tidy").read_bytes(), self.command.encode()]
        parts += [file.read_bytes() for file in self.project_files()]
        return hashlib.sha256(b"\0".join(parts).replace(bytes(ROOT), b"")).hexdigest()


def check(unit: Unit, tool_version: bytes) -> bool:
    stamp = PASSES / unit.fingerprint(tool_version)
    if stamp.exists():
        return True
    # The compiler is the type check, so Clang's own warnings are off.
    command = [CLANG_TIDY, "--quiet", "-p", str(unit.build), "--extra-arg=-w", str(unit.source)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode == 0:
        stamp.touch()
    else:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    units = [
        Unit(build, Path(entry["file"]), entry["command"])
        for entry in json.loads((build / "compile_commands.json").read_text())
        if not entry["file"].endswith(".pb.cc")
    ]
    PASSES.mkdir(parents=True, exist_ok=True)
    tool_version = subprocess.check_output([CLANG_TIDY, "--version"])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda unit: check(unit, tool_version), units))
    print(f"clang-tidy: {sum(passed)} of {len(units)} units are clean")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
