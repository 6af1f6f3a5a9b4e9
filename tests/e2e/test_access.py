"""Tokens, TLS and where the server may listen."""

import subprocess

import pytest

import wire
from small_graphs import BUBBLE, lines
from wire import Wire

READER = "reader-0123456789abcdef"
WRITER = "writer-0123456789abcdef"
TOKENS = f"\ufeff# Who may do what.\r\nread {READER}\r\n\r\nwrite\t{WRITER} pipeline\r\n"
CHANGING_CALLS = {"Import", "Drop"}
QUICK = ["--retry-seconds", "0"]


@pytest.fixture
def guarded(start_server, weft):
    return start_server("--tokens", weft.write("tokens", TOKENS))


def test_every_rpc_checks_its_token(guarded, weft):
    weft.load("kept", BUBBLE)
    strangers = [None, "wrong-0123456789abcdef", WRITER[:-1], WRITER + "0", WRITER.upper()]
    assert CHANGING_CALLS < set(wire.methods())
    with Wire(guarded.address) as client:
        for name, method in wire.methods().items():
            request = (wire.upload("kept", b"S\tz\tA\n", mode="MODE_REPLACE")
                       if method.client_streaming else {"graph": "kept"})
            for token in strangers:
                assert client.outcome(name, request, token=token)[0] == "UNAUTHENTICATED", name
            code = client.outcome(name, request, token=READER)[0]
            assert (code == "PERMISSION_DENIED") == (name in CHANGING_CALLS), name
            assert code not in ("UNAUTHENTICATED", "UNIMPLEMENTED"), name
        assert lines(weft("export", "kept").out) == lines(BUBBLE)
        for name, method in wire.methods().items():
            code = client.outcome(name, [] if method.client_streaming else {}, token=WRITER)[0]
            assert code in ("OK", "INVALID_ARGUMENT"), name
    assert "0123456789" not in guarded.log()
    assert "user=pipeline" in guarded.log()


def test_the_command_line_sends_its_token(guarded):
    weft = guarded.weft
    assert "WEFT_TOKEN" in weft("list", code=1).err
    assert "write role" in weft("import", "g", "-", stdin=BUBBLE, env={"WEFT_TOKEN": READER},
                                code=1).err
    weft.load("g", BUBBLE, "--token-file", weft.write("mine", WRITER + "\r\n"))
    assert weft("list", env={"WEFT_TOKEN": READER}).rows[0][0] == "g"


@pytest.mark.parametrize("content, message", [
    (f"{WRITER} write\n", "tokens:1: "), (f"\n{WRITER}\n", "tokens:2: "),
    ("write 0123456789\n", "16 or more"), (f"read {WRITER}\nwrite {WRITER}\n", "twice"),
    ("# Nobody yet.\n", "no tokens"), ("", "empty")])
def test_a_bad_token_file_stops_the_server_and_is_not_quoted(start_server, weft, content, message):
    with pytest.raises(RuntimeError, match=message) as refusal:
        start_server("--tokens", weft.write("tokens", content))
    assert "0123456789" not in str(refusal.value)


@pytest.mark.parametrize("flag", ["--tokens", "--tls-client-ca"])
@pytest.mark.parametrize("name", ["", "missing"])
def test_a_missing_file_never_turns_a_protection_off(start_server, certificates, flag, name):
    with pytest.raises(RuntimeError):
        start_server(*server_tls(certificates), flag, name)


@pytest.mark.parametrize("flags, allowed", [
    ("--tokens x", False), ("--tls-cert x --tls-key x", False),
    ("--tls-cert x --tls-key x --tls-client-ca x", False),
    ("--tls-cert x --tls-key x --tokens x", True), ("--tokens x --insecure", True)])
def test_listening_beyond_loopback_needs_tls_and_tokens(start_server, flags, allowed):
    # There is no file x, so a server that passes the check still stops before it listens.
    with pytest.raises(RuntimeError, match="cannot read x" if allowed else "--insecure"):
        start_server(*flags.split(), listen="0.0.0.0:0")


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """Self-signed, so each is its own authority."""
    folder = tmp_path_factory.mktemp("certificates")
    for name in ("server", "client", "stranger"):
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", f"/CN={name}", "-addext", "subjectAltName=DNS:weft.test",
             "-keyout", f"{name}.key", "-out", f"{name}.pem"],
            cwd=folder, check=True, capture_output=True)
    return folder


def server_tls(folder):
    return ["--tls-cert", folder / "server.pem", "--tls-key", folder / "server.key"]


def test_tls_checks_the_server(start_server, weft, certificates):
    served = start_server(*server_tls(certificates), "--tokens", weft.write("tokens", TOKENS)).weft
    trust = ["--tls-ca", certificates / "server.pem"]
    name = ["--tls-name", "weft.test"]
    token = {"WEFT_TOKEN": WRITER}
    served("import", "g", "-", *trust, *name, stdin=BUBBLE, env=token)
    assert lines(served("export", "g", *trust, *name, env=token).out) == lines(BUBBLE)
    for flags in ([], trust, ["--tls-ca", certificates / "stranger.pem", *name]):
        assert "TLS" in served("list", *QUICK, *flags, env=token, code=1).err
    untrusted = served("drop", "g", *QUICK, "--tls", *name, env=token, code=1).err
    assert "certificate verify failed" in untrusted and untrusted.count("\n") == 1


def test_client_certificates(start_server, certificates):
    served = start_server(*server_tls(certificates),
                          "--tls-client-ca", certificates / "client.pem").weft
    command = ["list", *QUICK, "--tls-ca", certificates / "server.pem", "--tls-name", "weft.test"]
    served(*command, code=1)
    for holder, code in (("stranger", 1), ("client", 0)):
        served(*command, "--tls-client-cert", certificates / f"{holder}.pem",
               "--tls-client-key", certificates / f"{holder}.key", code=code)


def test_a_key_of_another_certificate_stops_the_server(start_server, certificates):
    with pytest.raises(RuntimeError, match="TLS"):
        start_server("--tls-cert", certificates / "server.pem",
                     "--tls-key", certificates / "client.key")
