"""Past each limit, the answer is a refusal that names its flag. All run under caps."""

import gzip
import queue
import re
import resource
import subprocess

import pytest

import wire
from harness import BIN, ROOT, environment, wait_until
from small_graphs import BUBBLE, bulky, lines
from wire import Wire

# A sanitizer reserves terabytes of address space, so only time can be capped under one.
SANITIZED = (BIN / "weftd").exists() and b"__asan_init" in (BIN / "weftd").read_bytes()


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))


def nested_groups(depth, width):
    """GFA 2 in which an ordered group expands to width ** depth steps."""
    groups = [f"O g{level} " + ",".join([f"g{level - 1}+"] * width) for level in range(1, depth)]
    text = "\n".join(["H VN:Z:2.0", "S a 1 A", "E * a+ a+ 1$ 1$ 0 0 0M", "O g0 a+", *groups, ""])
    return text.replace(" ", "\t").replace(",", " ")


def ladder(bubbles):
    """2 ** bubbles walks from n0 to the last n."""
    text = "".join(f"S n{i} AA\nS x{i} C\nS y{i} G\nL n{i} + x{i} + 0M\nL n{i} + y{i} + 0M\n"
                   f"L x{i} + n{i + 1} + 0M\nL y{i} + n{i + 1} + 0M\n" for i in range(bubbles))
    return (text + f"S n{bubbles} AA\n").replace(" ", "\t")


# The flag, a value that is too low, a file, and a command that then fails if its import does not.
LIMITS = [
    ("--max-upload-bytes", len(BUBBLE) - 1, BUBBLE, []),
    ("--max-decompressed-bytes", "1M", gzip.compress(bulky(2).encode(), 1), []),
    ("--max-line-bytes", "100k", "S\ta\tA\n#" + "x" * 2_000_000 + "\n", []),
    ("--max-name-bytes", 10, "S\televen_byte\tA\n", []),
    ("--max-nesting-depth", 5, nested_groups(10, 1), []),
    ("--max-expansion", 100, nested_groups(10, 2), []),
    ("--max-selection-steps", 1, BUBBLE, ["export", "g", "--region", "ref:1-9"]),
    ("--max-search-states", 5, ladder(20), ["route", "g", "n0+", "n20+"]),
]
SERVER_LIMITS = ["--max-imports", "--max-queries", "--max-idle-seconds", "--max-request-bytes"]


def test_every_limit_is_tested_here_and_documented():
    usage = subprocess.run([BIN / "weftd", "--help"], env=environment(), capture_output=True,
                           text=True, check=True).stdout
    flags = set(re.findall(r"--max-[a-z-]+", usage))
    assert flags == {limit[0] for limit in LIMITS} | set(SERVER_LIMITS)
    assert flags == set(re.findall(r"--max-[a-z-]+", (ROOT / "docs" / "limits.md").read_text()))


@pytest.mark.parametrize("flag, value, content, query", LIMITS, ids=[row[0] for row in LIMITS])
def test_a_limit_holds_embedded_and_served(weft, start_server, flag, value, content, query):
    weft("import", "g", weft.write("input", content))
    command = query or ["import", "g", "input", "--replace"]
    weft(*command)
    assert flag in weft(*command, flag, value, code=1, preexec_fn=capped).err
    server = start_server(flag, value, preexec_fn=capped)
    assert flag in server.weft(*command, code=1).err
    assert "RESOURCE_EXHAUSTED" in server.log()
    assert "give it to the server" in server.weft("verify", "g", flag, value).err


@pytest.mark.parametrize("flag, content", [
    ("--max-nesting-depth", nested_groups(20_000, 1)), ("--max-expansion", nested_groups(60, 2)),
    ("--max-name-bytes", "S\t" + "n" * 5_000_000 + "\tA\n")], ids=["deep", "wide", "name"])
def test_the_defaults_stop_a_small_file_that_would_cost_much(weft, flag, content):
    assert flag in weft("import", "g", "-", stdin=content, code=1, preexec_fn=capped).err


def test_request_size(start_server, weft):
    weft.load("g", BUBBLE)
    # Above gRPC's own default of 4 MiB.
    bed = weft.write("many.bed", f"ref\t0\t4\t{'n' * 1000}\n" * 5000)
    start_server(preexec_fn=capped).weft("export", "g", "--bed", bed)
    small = start_server("--max-request-bytes", "1M", preexec_fn=capped).weft
    assert "--max-request-bytes" in small("export", "g", "--bed", bed, code=1).err


def stalled_upload(client, server):
    """Starts an import and sends no file. Returns the call, and a queue for more messages."""
    messages = queue.Queue()
    messages.put(wire.upload("slow", b"")[0])
    before = set(server.db.rglob("*"))
    call = client.stub("Import").future(iter(messages.get, None))
    wait_until(lambda: call.done() or set(server.db.rglob("*")) != before)
    return call, messages


def stalled_export(client):
    call = client.stub("Export")({"graph": "g"})
    next(call)
    return call


def slow_client(server):
    """Its window stays small, so the server soon has to wait for it."""
    return Wire(server.address, ("grpc.http2.bdp_probe", 0))


def test_imports_at_once(start_server):
    server = start_server("--max-imports", 1, preexec_fn=capped)
    with Wire(server.address) as client:
        call, messages = stalled_upload(client, server)
        assert "--max-imports" in server.weft("import", "g", "-", stdin=BUBBLE, code=1).err
        assert "--max-imports" in server.weft("validate", "-", stdin=BUBBLE, code=1).err
        server.weft("list")
        for message in [*wire.upload("slow", BUBBLE.encode())[1:], None]:
            messages.put(message)
        assert call.result().summary.counts.segments == 4
    server.weft.load("g", BUBBLE)


def test_queries_at_once(start_server):
    server = start_server("--max-queries", 1, preexec_fn=capped)
    server.weft.load("g", bulky(8))
    with slow_client(server) as client:
        call = stalled_export(client)
        assert "--max-queries" in server.weft("list", code=1).err
        server.weft.load("h", BUBBLE)
        call.cancel()
    wait_until(lambda: "code=CANCELLED" in server.log())
    server.weft("list")


def test_idle_streams_are_broken_off(start_server, weft):
    weft.load("g", bulky(8))
    server = start_server("--max-idle-seconds", 1, preexec_fn=capped)
    with slow_client(server) as client:
        upload, messages = stalled_upload(client, server)
        export = stalled_export(client)
        wait_until(lambda: server.log().count("--max-idle-seconds") == 2)
        assert upload.exception() is not None
        with pytest.raises(wire.grpc.RpcError):
            list(export)
        messages.put(None)
    assert [row[0] for row in weft("list").rows] == ["g"]


def test_the_command_line_names_the_idle_limit_or_resumes(start_server, weft):
    content = bulky(20)
    weft.load("g", content)
    server = start_server("--max-idle-seconds", 1, preexec_fn=capped)
    start = server.weft.start
    with start("import", "h", "-") as upload, start("export", "g") as export:
        upload.stdin.write(bulky(1).encode())
        upload.stdin.flush()
        wait_until(lambda: server.log().count("--max-idle-seconds") >= 2)
        assert b"--max-idle-seconds" in upload.communicate()[1]
        assert lines(export.communicate()[0].decode()) == lines(content)
