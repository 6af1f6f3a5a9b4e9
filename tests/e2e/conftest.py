"""Fixtures of the end-to-end tests. WEFT_BIN names the programs' folder, if not build/bin."""

import signal

import pytest

from harness import CORPUS, Server, Weft


@pytest.fixture
def weft(tmp_path):
    """The command line on an embedded store, run in `tmp_path`: weft("list").rows."""
    return Weft(tmp_path, "--db", tmp_path / "store")


@pytest.fixture
def start_server(tmp_path):
    """start_server(*flags, db=...) gives a Server, by default on the store of `weft`."""
    servers = []

    def start(*flags, db=tmp_path / "store", **options):
        servers.append(Server(tmp_path, db, tmp_path / f"weftd{len(servers)}.log", *flags,
                              **options))
        return servers[-1]

    yield start
    codes = [server.process.poll() for server in servers]
    for server in servers:
        server.stop(signal.SIGKILL)
    for server, code in zip(servers, codes):
        assert code in (None, 0, -signal.SIGKILL), f"weftd crashed: {server.log()}"


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture(params=["embedded", "tcp"])
def any_weft(request):
    """Runs a test twice: embedded, and against a weftd."""
    if request.param == "embedded":
        return request.getfixturevalue("weft")
    return request.getfixturevalue("server").weft


@pytest.fixture(scope="module")
def module_weft(tmp_path_factory):
    """Like `weft`, for graphs that a module imports once."""
    folder = tmp_path_factory.mktemp("module")
    return Weft(folder, "--db", folder / "store")


@pytest.fixture(scope="session")
def corpus():
    """The folder of real files, which is not part of the repository."""
    if not CORPUS.is_dir():
        pytest.skip(f"no corpus at {CORPUS}; set WEFT_CORPUS")
    return CORPUS
