"""Several servers over one bucket, through the loss of a server and of the store."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

from cluster import gfa, holds, names, records
from harness import PATIENCE_SECONDS, Weft, wait_until


def test_an_import_through_one_server_reads_the_same_from_all(cluster):
    # No poll comes in time: a name that a server does not know is looked up at once.
    servers = [cluster.start(store_poll_seconds=3600) for _ in range(3)]
    servers[0].weft.load("g+1", gfa(1))
    exports = {server.weft("export", "g+1").data for server in servers}
    assert len(exports) == 1 and records(exports.pop().decode()) == records(gfa(1))
    assert len({server.weft("list").out for server in servers}) == 1
    assert [server.metrics()["weft_store_cache_fetches_total"] for server in servers] == [0, 1, 1]
    servers[2].weft("verify", "g+1")
    assert 'did you mean "g+1"' in servers[1].weft("export", "g+2", code=1).err


def test_others_notice_a_replacement_an_append_and_a_drop(cluster):
    writer, reader = cluster.start(), cluster.start()
    writer.weft.load("g", gfa(1))
    assert holds(reader, "g", gfa(1))
    writer.weft.load("g", gfa(2), "--replace")
    wait_until(lambda: holds(reader, "g", gfa(2)))
    reader.weft.load("g", gfa(3), "--append")
    wait_until(lambda: holds(writer, "g", gfa(2), gfa(3)))
    writer.weft("drop", "g")
    wait_until(lambda: reader.metrics()["weft_store_cache_graphs"] == 0)
    assert "no graph is named" in reader.weft("export", "g", code=1).err
    assert names(reader) == []
    reader.weft.load("g", gfa(4))
    assert holds(writer, "g", gfa(4))


def test_killing_a_server_under_load_fails_no_call(cluster):
    servers = [cluster.start() for _ in range(3)]
    servers[0].weft.load("g", gfa(1, segments=2000, bases=500))
    expected = servers[0].weft("export", "g").data
    client = Weft(cluster.folder, "--server", ",".join(server.address for server in servers))
    answers, done = [], threading.Event()

    def read():
        while not done.is_set():
            outcome = client("export", "g", code=None)
            answers.append((outcome.code, outcome.data == expected, outcome.err))

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read) for _ in range(4)]
        try:
            wait_until(lambda: all(s.log().count("method=Export") >= 3 for s in servers))
            servers[0].stop(signal.SIGKILL)
            before = len(answers)
            wait_until(lambda: len(answers) >= before + 20)
        finally:
            done.set()
    assert [reader.result() for reader in readers] == [None] * 4
    assert set(answers) == {(0, True, "")}


def kill_during_upload(cluster, relay, step, *flags):
    doomed = cluster.start(relay, s3_part_bytes=1000)
    relay.hold(step)
    with doomed.weft.start("import", "g", doomed.weft.write("2.gfa", gfa(2)), *flags) as importing:
        assert relay.holding.wait(PATIENCE_SECONDS)
        assert importing.poll() is None
        doomed.stop(signal.SIGKILL)
        assert importing.wait(PATIENCE_SECONDS) == 1


def test_killing_a_server_mid_upload_leaves_no_partial_graph(cluster, relay):
    others = [cluster.start(), cluster.start()]
    kill_during_upload(cluster, relay, ".000001")
    assert cluster.objects("data/")
    for server in others:
        assert names(server) == []
        assert "no graph is named" in server.weft("export", "g", code=1).err
    others[0].weft.load("g", gfa(3))
    assert holds(others[1], "g", gfa(3))


def test_killing_a_server_before_its_manifest_leaves_the_old_version(cluster, relay):
    cluster.start().weft.load("g", gfa(1))
    kill_during_upload(cluster, relay, "/manifests/", "--replace")
    assert len(cluster.versions("g")) == 2
    assert holds(cluster.start(), "g", gfa(1))


def test_cached_graphs_serve_while_the_gateway_is_down(cluster, ceph):
    servers = [cluster.start(s3_retry_seconds=1) for _ in range(3)]
    servers[0].weft.load("warm", gfa(1))
    servers[0].weft.load("cold", gfa(2))
    assert all(holds(server, "warm", gfa(1)) for server in servers)
    assert names(servers[1]) == ["cold", "warm"]

    ceph.stop_gateway()
    assert all(holds(server, "warm", gfa(1)) for server in servers)
    for command in (["import", "new", "-"], ["drop", "warm"], ["export", "cold"]):
        failure = servers[1].weft(*command, stdin=gfa(3), code=1)
        assert f"the object store at {ceph.endpoint} is unavailable" in failure.err
    wait_until(lambda: all(server.metrics()["weft_store_up"] == 0 for server in servers))
    assert all(holds(server, "warm", gfa(1)) for server in servers)
    assert names(servers[1]) == ["cold", "warm"]

    servers[2].stop(signal.SIGKILL)
    restarted = cluster.start(db=servers[2].db, s3_retry_seconds=0)
    assert holds(restarted, "warm", gfa(1))

    ceph.start_gateway()
    wait_until(lambda: holds(restarted, "cold", gfa(2)))
    servers[1].weft.load("new", gfa(3))
    assert holds(restarted, "new", gfa(3))


def test_a_new_server_with_an_empty_disk_serves_everything(cluster):
    first = cluster.start()
    graphs = {f"g{seed}": gfa(seed) for seed in range(5)}
    for name, text in graphs.items():
        first.weft.load(name, text)
    listing = first.weft("list").out
    assert first.stop() == 0

    new = cluster.start(s3_page_keys=2, store_poll_seconds=3600)
    assert new.weft("list").out == listing
    assert new.metrics()["weft_store_cache_graphs"] == 0
    # Two listings of three pages each, and five manifests.
    assert new.metrics()["weft_store_requests_total"] == 11
    assert all(holds(new, name, text) for name, text in graphs.items())
