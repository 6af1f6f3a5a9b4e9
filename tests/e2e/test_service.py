"""weftd as a stock gRPC client and an operator see it."""

import json
import re
import signal
import subprocess
import sys

import pytest

import wire
from harness import BIN, PATIENCE_SECONDS, ROOT, environment, wait_until
from small_graphs import BUBBLE, bulky, lines
from wire import Wire

UPLOAD = wire.upload("g", BUBBLE.encode())
HEADER, FILE, CHUNK, COMMIT = UPLOAD


def test_a_stock_client_imports_and_exports(server):
    with Wire(server.address) as client:
        imported = client.call("Import", UPLOAD).summary
        answer = client.call("Export", {"graph": "g"})
        assert lines(b"".join(part.data for part in answer[0].parts).decode()) == lines(BUBBLE)
        assert answer[-1].summary.graph_version == imported.graph_version != ""
        assert answer[-1].summary.counts.segments == imported.counts.segments == 4
        assert client.outcome("Import", UPLOAD)[0] == "ALREADY_EXISTS"
        assert client.outcome("Export", {"graph": "h"})[0] == "NOT_FOUND"


def test_an_upload_commits_only_if_it_is_whole(server):
    broken = {
        "INVALID_ARGUMENT": [
            [], [HEADER], [HEADER, FILE, CHUNK], [FILE, CHUNK, COMMIT], [HEADER, CHUNK, COMMIT],
            [HEADER, {"commit": {}}], [HEADER, FILE, HEADER, CHUNK, COMMIT],
            [HEADER, FILE, CHUNK, b"\xff\xff\xff", COMMIT], [HEADER, FILE, CHUNK, {}, COMMIT]],
        "DATA_LOSS": [
            [HEADER, FILE, CHUNK, {"commit": COMMIT["commit"] | {"bytes": 1}}],
            [HEADER, FILE, {"chunk": BUBBLE.replace("AAAA", "AAAT").encode()}, COMMIT]]}
    with Wire(server.address) as client:
        for code, uploads in broken.items():
            for messages in uploads:
                assert client.outcome("Import", messages)[0] == code, messages
                assert client.outcome("Validate", messages)[0] == code, messages
    assert server.weft("list").rows == []


def test_chunks_may_be_of_any_size(server):
    chunks = [{"chunk": part} for byte in BUBBLE.encode() for part in (bytes([byte]), b"")]
    with Wire(server.address) as client:
        client.call("Import", [HEADER, FILE, *chunks, COMMIT])
    assert lines(server.weft("export", "g").out) == lines(BUBBLE)


def test_large_answers_fit_a_stock_client_and_end_with_one_summary(server):
    server.weft.load("g", bulky(6))
    with Wire(server.address) as client:
        answer = client.call("Export", {"graph": "g"})
    assert max(message.ByteSize() for message in answer) < 1 << 20
    assert [message for message in answer if message.HasField("summary")] == answer[-1:]


def test_bad_requests_get_a_readable_error(server):
    server.weft.load("g", BUBBLE)
    with Wire(server.address) as client:
        code, message = client.outcome("Export", b"\x0a\x01\xff")
        assert code == "INVALID_ARGUMENT" and "UTF-8" in message
        huge = {"graph": "g", "selection": {"regions": [{"text": "é" * 20_000}]}}
        assert client.outcome("Export", huge)[0] == "NOT_FOUND"


def test_health_and_reflection(server):
    with Wire(server.address) as client:
        health = client.call("Check", {}, "grpc.health.v1.Health")
        assert health.status == health.SERVING
        services, symbol = client.call(
            "ServerReflectionInfo",
            [{"list_services": ""}, {"file_containing_symbol": "weft.v1.Weft"}],
            "grpc.reflection.v1alpha.ServerReflection")
    assert "weft.v1.Weft" in [service.name for service in services.list_services_response.service]
    assert b"ImportRequest" in symbol.file_descriptor_response.file_descriptor_proto[0]


@pytest.mark.parametrize("flags", [[], ["--log-json"]])
def test_each_call_is_one_line_of_the_log_whatever_it_holds(start_server, flags):
    server = start_server(*flags)
    forged = 'x\n" code=OK\x1b'
    server.weft("list")
    server.weft("export", forged, code=1)
    assert server.stop() == 0
    _, listed, exported, _ = server.log().splitlines()
    assert "\x1b" not in exported
    if flags:
        assert json.loads(listed).items() >= {"method": "List", "code": "OK"}.items()
        assert json.loads(exported)["graph"] == forged
    else:
        assert " info method=List code=OK " in listed
        assert " code=INVALID_ARGUMENT " in exported


def test_sigterm_lets_a_call_finish(server):
    content = bulky(12)
    server.weft.load("g", content)
    with server.weft.start("export", "g", "--retry-seconds", "0", bufsize=0) as export:
        first = export.stdout.read(1)
        server.process.send_signal(signal.SIGTERM)
        wait_until(lambda: "shutting down" in server.log())
        assert lines((first + export.communicate()[0]).decode()) == lines(content)
        assert export.returncode == 0
    assert server.process.wait(PATIENCE_SECONDS) == 0


@pytest.mark.parametrize("listen", ["127.0.0.1:0", "unix:weft.sock"])
def test_a_second_server_cannot_take_an_address(start_server, listen):
    server = start_server(listen=listen)
    with pytest.raises(RuntimeError, match="in use"):
        start_server(listen=server.address)
    server.weft("list")
    server.stop(signal.SIGKILL)
    start_server(listen=server.address).weft("list")


def test_settings_come_from_flags_then_a_file_then_the_environment(start_server, weft):
    def limit_in_force(*flags, **env):
        server = start_server(*flags, env={"WEFT_MAX_UPLOAD_BYTES": 11, **env})
        return server.weft("import", "g", "-", stdin=BUBBLE, code=1).err

    config = weft.write("weftd.conf", "# Small.\nmax-upload-bytes = 22\nlog-json = true\n")
    assert "than 11 " in limit_in_force()
    assert "than 22 " in limit_in_force("--config", config)
    assert "than 22 " in limit_in_force(WEFT_CONFIG=config)
    assert "than 33 " in limit_in_force("--config", config, "--max-upload-bytes", "33")
    with pytest.raises(RuntimeError, match="tokns"):
        start_server("--config", weft.write("typo.conf", "tokns = x\n"))


def test_the_example_program(server):
    done = subprocess.run(
        [BIN / "weft_example", server.address, server.weft.write("g.gfa", BUBBLE), "alt:5-5"],
        cwd=server.weft.cwd, env=environment(), check=True, capture_output=True, text=True)
    assert "S\tc\tT\n" in done.stdout
    assert done.stderr == "imported 4 segments\nexported 1 segments\n"


def test_the_python_example_of_the_manual(server, tmp_path):
    page = (ROOT / "docs" / "api.md").read_text()
    generate, program = re.search(r"```sh\n(.*?)```\s*```python\n(.*?)```", page, re.S).groups()
    (tmp_path / "proto").symlink_to(ROOT / "proto")
    subprocess.run(["sh", "-c", generate], cwd=tmp_path, check=True)
    done = subprocess.run(
        [sys.executable, "-c", program, server.address, server.weft.write("g.gfa", BUBBLE),
         "alt:5-5"], cwd=tmp_path, env=environment({"no_grpc_proxy": "127.0.0.1"}), check=True,
        capture_output=True, text=True)
    assert "S\tc\tT\n" in done.stdout
