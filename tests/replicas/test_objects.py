"""What lies in the bucket and in the cache, and what happens when it is damaged."""

import hashlib
import signal

import pytest

from cluster import gfa, holds, names

MANIFEST = "manifests/g/000000000001"


def fields(manifest, kind):
    return [line.split()[1:] for line in manifest.decode().splitlines() if line.split()[0] == kind]


def resealed(manifest, old, new):
    body = manifest[:manifest.rindex(b"sha256 ")].replace(old, new)
    return body + f"sha256 {hashlib.sha256(body).hexdigest()}\n".encode()


def cached(server):
    return sorted(path.name for path in server.db.glob("cache-*/graphs/*"))


def test_files_go_up_in_parts_before_a_manifest_that_describes_them(cluster, relay):
    text = gfa(1, bases=1000)
    cluster.start(relay, s3_part_bytes=4096).weft.load("g", text)
    writes = [path for method, path in relay.seen if method == "PUT"]
    assert [path.endswith(MANIFEST) for path in writes].index(True) == len(writes) - 1

    manifest, parts = cluster.get(MANIFEST), cluster.objects("data/")
    assert max(parts.values()) == 4096 and any(key.endswith(".000002") for key in parts)
    [[version]] = fields(manifest, "version")
    for name, size, digest in fields(manifest, "file"):
        whole = b"".join(cluster.get(key) for key in sorted(parts)
                         if key.rpartition(".")[0] == f"data/g/{version}/{name}")
        assert (len(whole), hashlib.sha256(whole).hexdigest()) == (int(size), digest)
    assert sum(parts.values()) == sum(int(size) for _, size, _ in fields(manifest, "file"))
    assert holds(cluster.start(), "g", text)


def test_a_part_of_several_megabytes_travels_whole(cluster):
    # From 1 MiB on, libcurl asks the store's leave before it sends a body.
    text = gfa(1, segments=60, bases=100_000)
    cluster.start().weft.load("g", text)
    assert max(cluster.objects("data/").values()) > 1 << 20
    assert holds(cluster.start(), "g", text)


def test_the_cache_evicts_the_least_recently_used(cluster):
    writer = cluster.start()
    graphs = {name: gfa(seed) for seed, name in enumerate("abc")}
    for name, text in graphs.items():
        writer.weft.load(name, text)
    writer.weft.load("huge", gfa(9, segments=100, bases=20_000))
    bound = sum(cluster.objects("data/a/").values()) * 5 // 2

    reader = cluster.start(store_cache_bytes=bound, open_graphs=1)
    assert all(holds(reader, name, graphs[name]) for name in "abac")
    assert cached(reader) == ["a", "c"]
    assert "raise --store-cache-bytes" in reader.weft("export", "huge", code=1).err
    assert holds(reader, "b", graphs["b"]) and cached(reader) == ["b", "c"]
    on_disk = sum(path.stat().st_size for path in reader.db.glob("cache-*/graphs/*/files/*"))
    counts = reader.metrics()
    assert counts["weft_store_cache_bytes"] == on_disk <= bound
    assert [counts[f"weft_store_cache_{name}_total"]
            for name in ("hits", "fetches", "evictions")] == [1, 4, 2]


def test_a_damaged_part_is_never_served(cluster):
    cluster.start().weft.load("g", gfa(1))
    parts = cluster.objects("data/")
    key = max(parts, key=parts.get)
    sound = cluster.get(key)
    reader = cluster.start()
    for damaged, cause in [(bytes([sound[0] ^ 1]) + sound[1:], "does not match its SHA-256"),
                           (sound[:-1], "has the wrong size"),
                           (sound + bytes(2_000_000), "longer than it should be")]:
        cluster.put(key, damaged)
        assert cause in reader.weft("export", "g", code=1).err
    cluster.delete(key)
    assert "is missing" in reader.weft("export", "g", code=1).err
    assert reader.log().count("code=DATA_LOSS") == 4 and cached(reader) == []
    cluster.put(key, sound)
    assert holds(reader, "g", gfa(1))


def test_a_bad_manifest_spoils_only_its_graph_which_can_be_replaced(cluster):
    server = cluster.start()
    server.weft.load("g", gfa(1))
    server.weft.load("other", gfa(2))
    sound = cluster.get(MANIFEST)
    outside = cluster.folder / "outside"
    for damaged, cause in [
            (sound[:-20], "checksum"),
            (b"", "not a manifest"),
            (resealed(sound, b"file CURRENT", b"file ../../../../outside"), "bad line"),
            (resealed(sound, b"file CURRENT", f"file {outside}".encode()), "bad line"),
            (resealed(sound, b"\nversion ", b"\nversion ../"), "missing or wrong"),
            (resealed(sound, b"part-bytes ", b"part-bytes 9999"), "missing or wrong"),
            (resealed(sound, b"manifest 1", b"manifest 2"), "use a newer Weft")]:
        cluster.put(MANIFEST, damaged)
        assert names(server) == ["g", "other"]
        assert cause in server.weft("export", "g", code=1).err
    assert not outside.exists() and holds(server, "other", gfa(2))
    server.weft.load("g", gfa(3), "--replace")
    assert holds(cluster.start(), "g", gfa(3))


def test_a_restart_keeps_the_cache_but_for_what_is_damaged(cluster):
    first = cluster.start()
    first.weft.load("sound", gfa(1))
    first.weft.load("g", gfa(2))
    with pytest.raises(RuntimeError, match="another server uses the cache"):
        cluster.start(db=first.db)
    first.stop(signal.SIGKILL)
    table = next(first.db.glob("cache-*/graphs/g/files/*.sst"))
    table.write_bytes(b"damage" + table.read_bytes()[6:])
    second = cluster.start(db=first.db)
    assert holds(second, "sound", gfa(1)) and holds(second, "g", gfa(2))
    assert second.metrics()["weft_store_cache_fetches_total"] == 1
