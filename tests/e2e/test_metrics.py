"""weftd's Prometheus metrics. Those of the object store are tested in tests/replicas."""

import pytest

from harness import wait_until

GRAPH = "S\ta\tACGT\n"


def test_calls_bytes_and_imports_are_counted(start_server):
    server = start_server("--metrics-listen", "127.0.0.1:0")
    server.weft.load("private", GRAPH)
    server.weft("import", "private", "-", stdin=GRAPH, code=1)
    for _ in range(3):
        server.weft("export", "private")
    server.weft("export", "absent", code=1)
    wait_until(lambda: server.log().count("method=Export") == 4)

    counts = server.metrics()
    assert counts['weft_calls_total{code="OK",method="Export"}'] == 3
    assert counts['weft_calls_total{code="NOT_FOUND",method="Export"}'] == 1
    assert counts['weft_call_duration_seconds_bucket{method="Export",le="+Inf"}'] == 4
    assert counts['weft_imports_total{outcome="committed"}'] == 1
    assert counts['weft_imports_total{outcome="failed"}'] == 1
    assert counts['weft_received_bytes_total{method="Import"}'] > len(GRAPH)
    assert counts['weft_sent_bytes_total{method="Export"}'] > 3 * len(GRAPH)
    assert counts["weft_memory_cache_bytes"] > 0
    assert not any("private" in name or "weft_store" in name for name in counts)
    assert server.stop() == 0


def test_metrics_are_off_by_default(server):
    assert "metrics" not in server.log().replace(str(server.db), "")


def test_an_address_that_cannot_be_used_stops_the_server(start_server, server):
    with pytest.raises(RuntimeError, match="cannot serve metrics on"):
        start_server("--metrics-listen", server.address)
    with pytest.raises(RuntimeError, match="expected HOST:PORT"):
        start_server("--metrics-listen", "9411")
