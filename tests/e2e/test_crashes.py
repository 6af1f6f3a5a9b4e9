"""kill -9 at any moment, and damage to any file, never give a wrong or short answer."""

import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from harness import wait_until
from versions import lines_of, numbered_graph, stored_lines

KILLS = 54
GRAPHS = [numbered_graph(number, segments=3000) for number in range(4)]
VERSIONS = [lines_of(graph) for graph in GRAPHS]


def read_until(stop, weft, allowed):
    while not stop.is_set():
        outcome = weft("export", "g", "--retry-seconds", "0", code=None)
        assert outcome.code == 1 or (outcome.code == 0 and lines_of(outcome.out) in allowed)


def has_leftovers(store):
    return any(path.suffix in (".sst", ".table") for path in (store / "staging").rglob("*"))


def test_a_killed_server_leaves_each_graph_wholly_old_or_wholly_new(weft, start_server):
    generator = random.Random(1)
    files = [weft.write(f"{number}.gfa", graph) for number, graph in enumerate(GRAPHS)]
    weft("import", "bystander", files[0])
    current, span = None, 0.1
    for kill in range(KILLS):
        server = start_server()
        number = kill % len(GRAPHS)
        if current is None:
            command, wanted = ["import", "g", files[number]], VERSIONS[number]
        elif kill % 3 == 0:
            command, wanted = ["drop", "g"], None
        else:
            command, wanted = ["import", "g", files[number], "--replace"], VERSIONS[number]
        stop = threading.Event()
        with ThreadPoolExecutor(3) as pool:
            readers = [pool.submit(read_until, stop, reader, [current, wanted])
                       for reader in (server.weft, weft)]
            change = pool.submit(server.weft, *command, "--retry-seconds", "0", code=None)
            time.sleep(generator.uniform(0, span))
            server.stop(signal.SIGKILL)
            stop.set()
        for reader in readers:
            reader.result()
        acknowledged = change.result().code == 0
        # The moments follow the machine's speed, so that they fall on both sides of the commit.
        span *= 0.75 if acknowledged else 1.15
        found = stored_lines(weft, "g")
        assert found == wanted or (found == current and not acknowledged), f"kill {kill}"
        current = found
    server = start_server()
    assert stored_lines(server.weft, "bystander") == VERSIONS[0]
    wait_until(lambda: not has_leftovers(server.db))


def test_damage_is_data_loss_and_other_graphs_keep_serving(weft, start_server):
    weft.load("sound", GRAPHS[0])
    weft.load("g", GRAPHS[1])
    generator = random.Random(2)
    for file in sorted((weft.cwd / "store" / "graphs" / "g").glob("*/*.sst")):
        intact = file.read_bytes()
        flipped = bytearray(intact)
        flipped[generator.randrange(20)] ^= 0x10
        for damaged in (flipped, intact[:len(intact) // 2]):
            file.write_bytes(damaged)
            assert "damaged" in weft("verify", "g", code=1).err
            export = weft("export", "g", code=None)
            assert export.code == 1 or lines_of(export.out) == VERSIONS[1]
        file.write_bytes(intact)
    weft("verify", "g")

    file.unlink()
    server = start_server()
    server.weft("export", "g", code=1)
    wait_until(lambda: "DATA_LOSS" in server.log())
    assert stored_lines(server.weft, "sound") == VERSIONS[0]
    server.weft.load("g", GRAPHS[2], "--replace")
    assert stored_lines(server.weft, "g") == VERSIONS[2]
