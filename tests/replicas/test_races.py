"""Writers that race each other, and the removal of what no one needs."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from cluster import gfa, holds, names
from harness import PATIENCE_SECONDS, wait_until


@contextlib.contextmanager
def overtaken(cluster, relay, *flags, code):
    """An import of gfa(1) whose manifest is held back while the block runs."""
    slow = cluster.start(relay)
    relay.hold("/manifests/")
    with ThreadPoolExecutor() as pool:
        importing = pool.submit(slow.weft, "import", "g", "-", *flags, stdin=gfa(1), code=code)
        try:
            assert relay.holding.wait(PATIENCE_SECONDS)
            yield importing
        finally:
            relay.release.set()
    importing.result()


def test_of_two_creations_the_second_is_told(cluster, relay):
    with overtaken(cluster, relay, code=1) as loser:
        cluster.start().weft.load("g", gfa(2))
    assert "already exists" in loser.result().err
    assert holds(cluster.start(), "g", gfa(2))


def test_of_two_replacements_the_last_acknowledged_stands(cluster, relay):
    with overtaken(cluster, relay, "--replace", code=0):
        cluster.start().weft.load("g", gfa(2), "--replace")
    assert holds(cluster.start(), "g", gfa(1))


def test_of_two_appends_the_second_is_told(cluster, relay):
    fast = cluster.start()
    fast.weft.load("g", gfa(0))
    with overtaken(cluster, relay, "--append", code=1) as loser:
        fast.weft.load("g", gfa(2), "--append")
    assert "another writer changed" in loser.result().err
    assert holds(cluster.start(), "g", gfa(0), gfa(2))


def test_an_append_does_not_bring_a_dropped_graph_back(cluster, relay):
    fast = cluster.start()
    fast.weft.load("g", gfa(0))
    with overtaken(cluster, relay, "--append", code=1):
        fast.weft("drop", "g")
    assert names(fast) == []


@pytest.mark.parametrize("count", [1, 3])
def test_a_crowd_of_appends_keeps_exactly_the_acknowledged(cluster, count):
    servers = [cluster.start() for _ in range(count)]
    servers[0].weft.load("g", gfa(0))

    def append(seed):
        return servers[seed % count].weft("import", "g", "-", "--append", stdin=gfa(seed),
                                          code=None)

    with ThreadPoolExecutor(6) as pool:
        outcomes = dict(enumerate(pool.map(append, range(1, 7)), start=1))
    kept = [gfa(seed) for seed, outcome in outcomes.items() if outcome.code == 0]
    assert len(kept) == 6 if count == 1 else kept
    assert all("another writer changed" in o.err for o in outcomes.values() if o.code != 0)
    assert holds(cluster.start(), "g", gfa(0), *kept)


def test_a_very_late_append_cannot_use_the_number_of_a_removed_manifest(cluster, relay):
    fast = cluster.start(store_grace_seconds=1)
    fast.weft.load("g", gfa(0))
    with overtaken(cluster, relay, "--append", code=1):
        fast.weft.load("g", gfa(2), "--append")
        fast.weft.load("g", gfa(3), "--append")
        wait_until(lambda: len(cluster.objects("manifests/")) == 1)
    assert holds(cluster.start(), "g", gfa(0), gfa(2), gfa(3))


def test_a_silent_upload_is_removed_and_its_writer_starts_again(cluster, relay):
    with overtaken(cluster, relay, code=0):
        assert cluster.objects("data/")
        sweeper = cluster.start(store_grace_seconds=1)
        wait_until(lambda: not cluster.objects("data/"))
        assert names(sweeper) == []
        sweeper.stop()
    assert holds(cluster.start(), "g", gfa(1))


def test_old_versions_go_after_the_grace_time_and_nothing_else_does(cluster):
    patient = cluster.start()
    patient.weft.load("dropped", gfa(1))
    patient.weft.load("g", gfa(2))
    behind = cluster.start(store_poll_seconds=3600)
    patient.weft.load("g", gfa(3), "--replace")
    patient.weft("drop", "dropped")
    foreign = {"data/g/notes.txt", "manifests/g/notes.txt"}
    for key in foreign:
        cluster.put(key, b"mine")
    assert len(cluster.versions("g") - {"notes.txt"}) == 2

    cluster.start(store_grace_seconds=1, s3_page_keys=3)
    wait_until(lambda: len(cluster.versions("g")) == 2 and not cluster.versions("dropped"))
    assert set(cluster.objects()) >= foreign
    assert set(cluster.objects("manifests/")) - foreign == {
        "manifests/dropped/000000000002", "manifests/g/000000000002"}
    # It last heard of the version that has gone.
    assert holds(behind, "g", gfa(3))


def test_a_store_that_ignores_the_condition_is_not_written_to(cluster, relay):
    cluster.start().weft.load("g", gfa(1))
    relay.rule = lambda request: (
        (200, b"") if "If-None-Match" in request.headers else request.forward())
    server = cluster.start(relay)
    for command in (["import", "h", "-"], ["drop", "g"]):
        assert "ignores If-None-Match" in server.weft(*command, stdin=gfa(2), code=1).err
    assert names(server) == ["g"] and holds(server, "g", gfa(1))


def test_a_commit_whose_answer_is_lost_counts_once(cluster, relay):
    def lose_the_answer(request):
        status, body = request.forward()
        return (504, b"") if request.puts("/manifests/") and status == 200 else (status, body)

    relay.rule = lose_the_answer
    server = cluster.start(relay)
    server.weft.load("g", gfa(1))
    server.weft.load("g", gfa(2), "--append")
    assert len(cluster.objects("manifests/")) == 2
    assert holds(cluster.start(), "g", gfa(1), gfa(2))
