"""Runs the code of docs/workers.md, as it stands there."""

import os
import re
import shlex
import subprocess
import sys

import pytest

from harness import BIN, ROOT, environment
from shipping import SAMPLE, TOKEN, protection, reference_bases, run

RANGES = [(1000, 1400), (0, 7120), (5, 6)]
BED = "".join(f"REF#0#chr1\t{start}\t{end}\n" for start, end in RANGES)


def code_block(language):
    page = (ROOT / "docs" / "workers.md").read_text()
    return re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]


@pytest.fixture(scope="module")
def worker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("worker")
    generate = code_block("sh").replace("/usr/share/weft/proto", shlex.quote(str(ROOT / "proto")))
    run("bash", "-ec", generate, cwd=folder)
    (folder / "worker.py").write_text(code_block("python"))
    return [sys.executable, folder / "worker.py"]


def expected_content():
    pieces = [reference_bases()[start:end] for start, end in RANGES]
    return [f"{line}\t{(piece.count('G') + piece.count('C')) / len(piece):.4f}"
            for line, piece in zip(BED.splitlines(), pieces)]


def test_worker_reads_from_a_server(worker, server):
    server.weft("import", "demo", SAMPLE)
    assert run(*worker, server.address, "demo", input=BED).splitlines() == expected_content()


def test_worker_uses_tls_and_a_token(worker, weft, start_server, tmp_path):
    weft("import", "demo", SAMPLE)
    server = start_server(env=protection(tmp_path))
    access = {"WEFT_TLS_CA": tmp_path / "server.pem", "WEFT_TOKEN": TOKEN}
    printed = run(*worker, server.address, "demo", input=BED, env=access)
    assert printed.splitlines() == expected_content()


def test_worker_reports_a_failure(worker, server):
    done = subprocess.run([*worker, server.address, "absent"], input=BED, text=True,
                          capture_output=True, env=environment())
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith("NOT_FOUND: ")


def test_worker_is_typed(tmp_path):
    (tmp_path / "worker.py").write_text(code_block("python"))
    assert "Success" in run(sys.executable, "-m", "mypy", "--strict", "--ignore-missing-imports",
                            "worker.py", cwd=tmp_path)


def test_shell_command_of_the_snakemake_rule(server, tmp_path):
    server.weft("import", "demo", SAMPLE)
    values = {"params.server": server.address, "params.graph": "demo",
              "input.bed": server.weft.write("a locus.bed", "REF#0#chr1\t1000\t1400\n"),
              "output.gfa": "a locus.gfa"}
    template = re.search(r'shell: "(.*)"', code_block("snakemake"))[1]
    command = re.sub(r"\{(.*?):q\}", lambda field: shlex.quote(values[field[1]]), template)
    run("bash", "-euc", command, cwd=tmp_path, env={"PATH": f"{BIN}:{os.environ['PATH']}"})
    lines = [line.split("\t") for line in (tmp_path / "a locus.gfa").read_text().splitlines()]
    (reference,) = [line for line in lines if line[:2] == ["W", "REF"]]
    assert int(reference[4]) <= 1000 and 1400 <= int(reference[5]) < len(reference_bases())
