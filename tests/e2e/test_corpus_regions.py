"""Regions of real graphs give the counts that an independent implementation found."""

import csv

import pytest

from harness import CORPUS, Server


def expectations():
    table = CORPUS / "regions.tsv"
    return list(csv.DictReader(table.read_text().splitlines(), delimiter="\t")) \
        if table.exists() else []


def count(gfa):
    found = dict.fromkeys(("segments", "bases", "path_runs", "path_steps"), 0)
    links = set()
    flip = {"+": "-", "-": "+"}
    for kind, *fields in (line.split("\t") for line in gfa.splitlines()):
        if kind == "S":
            found["segments"] += 1
            found["bases"] += len(fields[1])
        elif kind == "L":
            one, one_way, other, other_way = fields[:4]
            links.add(min((one, one_way, other, other_way),
                          (other, flip[other_way], one, flip[one_way])))
        elif kind in ("P", "W"):
            found["path_runs"] += 1
            found["path_steps"] += (fields[1].count(",") + 1 if kind == "P"
                                    else fields[5].count(">") + fields[5].count("<"))
    return found | {"distinct_links": len(links)}


@pytest.fixture(scope="module")
def served(corpus, module_weft):
    """A server on the store of `module_weft`, and the graph's name for each file."""
    server = Server(module_weft.cwd, module_weft.cwd / "store", module_weft.cwd / "weftd.log")
    try:
        graphs = {row["file"]: f"g{index}" for index, row in enumerate(expectations())}
        for file, graph in graphs.items():
            server.weft("import", graph, corpus / file)
        yield server, graphs
    finally:
        server.stop()


@pytest.mark.parametrize(
    "row", [pytest.param(row, id=row["region"] + row["options"]) for row in expectations()])
def test_region_has_its_counts_embedded_and_over_tcp(row, served, module_weft):
    server, graphs = served
    command = ["export", graphs[row["file"]], "--region", row["region"], *row["options"].split()]
    exported = module_weft(*command).out
    found = count(exported)
    assert found == {name: int(row[name]) for name in found}
    assert server.weft(*command).out == exported
