"""Runs the examples of a page under docs/, as a reader would type them."""

import os
import re
import subprocess
from dataclasses import dataclass

from harness import BIN, PATIENCE_SECONDS, ROOT, Outcome, environment


@dataclass
class Example:
    command: str
    shown: list[str] | None  # The lines under it in a `console` block; None in an `sh` block.


def examples_of(page):
    text = (ROOT / "docs" / page).read_text()
    for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if kind == "sh":
            yield from (Example(line, None) for line in block.splitlines())
            continue
        for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = entry.splitlines()
            yield Example(command, shown)


def run_example(weft, example):
    """Runs it in a shell, in the folder and on the store of `weft`, and checks what is shown."""
    if not (weft.cwd / "tests").exists():
        (weft.cwd / "tests").symlink_to(ROOT / "tests")
    flag, place = weft.flags
    settings = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
                "WEFT_" + flag.removeprefix("--").upper(): place}
    done = subprocess.run(["bash", "-o", "pipefail", "-c", example.command], cwd=weft.cwd,
                          env=environment(settings), input=b"", capture_output=True,
                          timeout=PATIENCE_SECONDS)
    outcome = Outcome(done.returncode, done.stdout, done.stderr.decode())
    assert outcome.code == 0, f"{example.command}: {outcome.err}"
    if example.shown is not None:
        printed = (outcome.out + outcome.err).splitlines()
        assert list(map(str.split, printed)) == list(map(str.split, example.shown)), example.command
    return outcome
