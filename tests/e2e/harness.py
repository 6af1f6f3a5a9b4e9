"""Runs the real programs. conftest.py offers these classes as fixtures."""

import json
import os
import re
import select
import signal
import subprocess
import time
import urllib.request
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("WEFT_BIN", ROOT / "build" / "bin")).resolve()
CORPUS = Path(os.environ.get("WEFT_CORPUS", ROOT.parent / "shared" / "corpus")).resolve()
DATA = ROOT / "tests" / "data"
# Only so that a hang fails: no test measures time.
PATIENCE_SECONDS = 120


def environment(extra=None):
    """Ours, without the user's own Weft settings."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("WEFT_")}
    return kept | {name: str(value) for name, value in (extra or {}).items()}


def wait_until(condition):
    give_up = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < give_up, "the condition never came true"
        time.sleep(0.02)


@dataclass
class Outcome:
    code: int
    data: bytes  # Standard output.
    err: str

    @property
    def out(self):
        return self.data.decode()

    @property
    def rows(self):
        """The fields of each line that does not start with '#'."""
        return [line.split("\t") for line in self.out.splitlines() if not line.startswith("#")]

    @property
    def objects(self):
        """The output of --json."""
        return [json.loads(line) for line in self.data.splitlines()]


class Weft:
    """The command line, with `flags` before each command and `cwd` as its folder."""

    def __init__(self, cwd, *flags):
        self.cwd = Path(cwd)
        self.flags = flags

    def command(self, *arguments):
        return [str(part) for part in (BIN / "weft", *self.flags, *arguments)]

    def __call__(self, *arguments, code=0, stdin=b"", env=None, **options):
        """Runs a command to its end, and asserts its exit code unless `code` is None."""
        done = subprocess.run(
            self.command(*arguments), input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True, cwd=self.cwd, env=environment(env), timeout=PATIENCE_SECONDS,
            **options)
        outcome = Outcome(done.returncode, done.stdout, done.stderr.decode(errors="replace"))
        assert code in (None, outcome.code), f"{arguments} exited {outcome.code}: {outcome.err}"
        return outcome

    def start(self, *arguments, env=None, **options):
        """A running command with pipes at all three ends. Use it in a `with`."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(self.command(*arguments), cwd=self.cwd, env=environment(env),
                                **(pipes | options))

    def write(self, name, content):
        """Makes a file in the working folder, and returns its name."""
        (self.cwd / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def load(self, graph, content, *flags):
        """Imports text as a graph."""
        return self("import", graph, "-", *flags, stdin=content)


class Server:
    """A weftd on a loopback port of its own. `weft` is a command line that talks to it."""

    def __init__(self, cwd, db, log_path, *flags, listen="127.0.0.1:0", env=None, **options):
        self.db = Path(db)
        self.log_path = Path(log_path)
        command = [str(part) for part in (BIN / "weftd", "--db", db, "--listen", listen, *flags)]
        with open(log_path, "wb") as log:
            self.process = subprocess.Popen(command, cwd=cwd, env=environment(env),
                                            stdout=subprocess.PIPE, stderr=log, **options)
        with self.process.stdout as out:
            ready = select.select([out], [], [], PATIENCE_SECONDS)[0]
            line = out.readline().decode() if ready else ""
        if not line.startswith("listening on "):
            self.stop(signal.SIGKILL)
            raise RuntimeError(f"weftd did not start: {self.log()}")
        self.address = line.removeprefix("listening on ").strip()
        self.weft = Weft(cwd, "--server", self.address)

    def log(self):
        return self.log_path.read_text(errors="replace")

    def metrics(self):
        """The value of each series. It needs --metrics-listen."""
        url = re.search(r"metrics at (http://\S+/metrics)", self.log())[1]
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as page:
            lines = page.read().decode().splitlines()
        samples = [line.rsplit(" ", 1) for line in lines if not line.startswith("#")]
        return {name: float(value) for name, value in samples}

    def stop(self, how=signal.SIGTERM):
        """Returns the exit code."""
        self.process.send_signal(how)
        return self.process.wait(PATIENCE_SECONDS)
