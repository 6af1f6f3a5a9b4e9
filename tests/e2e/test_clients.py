"""What the client does when servers, connections and users go away."""

import signal
import socket
import threading
from contextlib import closing, suppress

import pytest

from harness import Weft, wait_until
from small_graphs import BUBBLE, bulky, files_under, lines

BULKY = bulky(2)


class FlakyProxy:
    """Leads to a server, and cuts a connection after each of `cuts` bytes of its answers."""

    def __init__(self, server, cuts, on_cut=lambda: None):
        host, port = server.address.split(":")
        self.target = (host, int(port))
        self.cuts = list(cuts)
        self.on_cut = on_cut
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.weft = Weft(server.weft.cwd, "--server", address_of(self.listener))
        threading.Thread(target=self.serve, daemon=True).start()

    def close(self):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def serve(self):
        with suppress(OSError):
            while True:
                with self.listener.accept()[0] as near, suppress(OSError):
                    with socket.create_connection(self.target) as far:
                        self.relay(near, far)

    def relay(self, near, far):
        threading.Thread(target=self.pump, args=(near, far, float("inf")), daemon=True).start()
        if self.pump(far, near, self.cuts.pop(0) if self.cuts else float("inf")):
            self.on_cut()
        near.shutdown(socket.SHUT_RDWR)

    @staticmethod
    def pump(source, sink, budget):
        """True if it stopped for the budget."""
        with suppress(OSError):
            while budget > 0 and (data := source.recv(min(budget, 65536))):
                sink.sendall(data)
                budget -= len(data)
        return budget == 0


def address_of(bound):
    return "127.0.0.1:%d" % bound.getsockname()[1]


@pytest.fixture
def dead_address():
    """A port that is ours, and refuses connections."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield address_of(bound)


@pytest.mark.parametrize("command", [
    ["export", "g"], ["sequence", "g", *(f"s{number}" for number in range(40))]])
def test_a_broken_stream_goes_on_without_repeating_itself(server, command):
    server.weft.load("g", BULKY)
    with closing(FlakyProxy(server, [700_000, 300_000, 1_500_000])) as proxy:
        assert proxy.weft(*command).data == server.weft(*command).data
        assert proxy.cuts == []


def test_versions_are_never_mixed_in_one_answer(server, tmp_path):
    server.weft.load("g", BULKY)
    with closing(FlakyProxy(server, [1_500_000],
                            lambda: server.weft.load("g", bulky(2, seed=2), "--replace"))) as proxy:
        assert "changed" in proxy.weft("export", "g", "-o", "out.gfa", code=1).err
    assert not (tmp_path / "out.gfa").exists()


def test_a_broken_stream_never_passes_for_a_whole_one(server):
    server.weft.load("g", BULKY)
    with closing(FlakyProxy(server, [1_500_000], lambda: server.stop(signal.SIGKILL))) as proxy:
        broken = proxy.weft("export", "g", "--retry-seconds", "0", code=1)
    assert len(broken.data) < len(BULKY) and "no server answers" in broken.err


def test_a_read_waits_for_a_restart(start_server):
    content = bulky(20)
    server = start_server()
    server.weft.load("g", content)
    with server.weft.start("export", "g", "--retry-seconds", "100", bufsize=0) as export:
        first = export.stdout.read(1)
        server.stop(signal.SIGKILL)
        restarted = start_server(listen=server.address)
        assert lines((first + export.communicate()[0]).decode()) == lines(content)
        assert export.returncode == 0
    wait_until(lambda: "method=Export" in restarted.log())


def test_reads_and_writes_pass_over_a_dead_address(server, dead_address, tmp_path):
    by_name = server.address.replace("127.0.0.1", "localhost")
    weft = Weft(tmp_path, "--server", f"{dead_address},{by_name}", "--retry-seconds", "0")
    weft.load("g", BUBBLE)
    for _ in range(6):
        assert lines(weft("export", "g").out) == lines(BUBBLE)


@pytest.mark.parametrize("command", [["list"], ["drop", "g"]])
def test_without_a_server_the_error_names_the_address(dead_address, tmp_path, command):
    weft = Weft(tmp_path, "--server", dead_address, *command)
    assert dead_address in weft("--retry-seconds", "0", code=1).err
    assert "deadline" in weft("--retry-seconds", "1000", "--timeout", "1", code=1).err


def test_a_proxy_setting_does_not_divert_calls(server, dead_address):
    proxies = dict.fromkeys(("http_proxy", "https_proxy", "grpc_proxy"), f"http://{dead_address}")
    Weft(server.weft.cwd, "--server", server.address.replace("127.0.0.1", "localhost"))(
        "list", env=proxies | {"no_proxy": "", "no_grpc_proxy": ""})


def start_interruptible(weft, *arguments):
    return weft.start(*arguments, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def test_ctrl_c_abandons_an_import(any_weft, tmp_path):
    any_weft.load("g", BUBBLE)
    before = files_under(tmp_path / "store")
    with start_interruptible(any_weft, "import", "g", "-", "--replace") as importing:
        importing.stdin.write(BULKY.encode())
        importing.stdin.flush()
        importing.send_signal(signal.SIGINT)
        assert importing.wait() == -signal.SIGINT
        assert importing.stderr.read() == b""
    assert lines(any_weft("export", "g").out) == lines(BUBBLE)
    assert files_under(tmp_path / "store") == before


def test_ctrl_c_cancels_the_servers_work(server):
    server.weft.load("g", bulky(20))
    with start_interruptible(server.weft, "export", "g") as export:
        export.stdout.read(1)
        export.send_signal(signal.SIGINT)
        assert export.wait() == -signal.SIGINT
    wait_until(lambda: "method=Export graph=g code=CANCELLED" in server.log())


def test_ctrl_c_leaves_no_temporary_files(weft, tmp_path):
    with weft.start("convert", "-", "-o", "out.gfa", env={"TMPDIR": tmp_path}) as convert:
        convert.stdin.write(BULKY.encode())
        convert.stdin.flush()
        convert.terminate()
        assert convert.wait() == -signal.SIGTERM
    assert list(tmp_path.iterdir()) == []


def test_embedded_readers_see_whole_versions_while_another_process_imports(weft):
    versions = [BUBBLE, BUBBLE.replace("AAAA", "CC").replace("GGGG", "TT")]
    weft.load("g", versions[0])
    for turn in range(1, 5):
        name = weft.write("next.gfa", versions[turn % 2])
        with weft.start("import", "g", name, "--replace") as writer:
            for reader in [weft.start("export", "g") for _ in range(4)]:
                out, err = reader.communicate()
                assert lines(out.decode()) in map(lines, versions), err
            assert writer.wait() == 0


def test_a_server_that_stops_during_an_import_stores_nothing(start_server, weft):
    server = start_server("--shutdown-seconds", "0")
    with server.weft.start("import", "g", "-") as importing:
        importing.stdin.write(bulky(20).encode())
        assert server.stop() == 0
        assert b"lost the server" in importing.communicate()[1]
        assert importing.returncode == 1
    assert weft("list").rows == []
