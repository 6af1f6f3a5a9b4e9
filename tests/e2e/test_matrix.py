"""Exports a sample of each format to every format, and holds the result to the docs' table."""

import re

import pytest

from graph_facts import facts_of
from harness import DATA, ROOT, Server
from wire import Wire

# Each format's files, and the segments of a selection.
SAMPLES = {
    "gfa": ("sample.gfa", "a,b,c,d,e"),
    "gfa2": ("sample.gfa2", "utg2,utg3,utg5"),
    "daf": ("sample.daf", "utg1,utg2,utg4"),
    "gaf1999": ("sample.gaf", "unitig"),
    "vgp": ("vgp/contigs.seq vgp/overlaps.sxs vgp/unitigs.sml vgp/joins.scf vgp/molecules.brm "
            "sample.irp", "2,3,4"),
    "solid-gff": ("sample.gff", "plasmid"),
    "fasta": ("sample.fasta", "chr2"),
}
VGP_ORDER = ".seq .sxs .sml .scf .sfl .brm .irp"
# What the report of a loss must mention: the thing itself, or the record that it went with.
REPORTS = {
    "S": "segments|sequences|bases|reads", "Q": "qualities|segments",
    "L": "edges|traces|CIGAR", "E": "edges|traces|CIGAR", "G": "gap", "P": "paths|groups|steps",
    "R": "placements|reads", "U": "group", "C": "constraint", "F": "features",
    "M": "maps", "T": "attributes|placements|edges",
}


def documented_cells():
    text = (ROOT / "docs" / "formats" / "README.md").read_text()
    table = re.search(r"^\| From \\ to .*?\n\n", text, re.M | re.S).group().strip()
    head, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]]
                      for line in table.splitlines()]
    return {(row[0], target): cell.split()
            for row in rows for target, cell in zip(head[1:], row[1:], strict=True)}


CELLS = documented_cells()


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """A command line and a client of one server that holds every sample."""
    folder = tmp_path_factory.mktemp("matrix")
    server = Server(folder, folder / "store", folder / "log")
    try:
        for name, (files, _) in SAMPLES.items():
            server.weft("import", name, *(DATA / "matrix" / file for file in files.split()),
                        "--strict")
        with Wire(server.address) as wire:
            yield server.weft, wire
    finally:
        server.stop()


def as_meant_in_solid(facts):
    """There, steps are reads on a reference named for their path, and a repeat is NAME#2."""
    def plain(name):
        return re.sub(r"#\d+$", "", name)

    steps = set()
    for host, (begin, end), read, reverse in facts["R"]:
        path, start = re.fullmatch(r"(.*?)(?::(\d+)-\d+)?", host).groups(0)
        steps.add((path, (int(start) + begin, int(start) + end), plain(read), reverse))
    return facts | {"S": {(plain(name), bases) for name, bases in facts["S"]}, "P": steps}


def test_table_has_every_cell():
    assert set(CELLS) == {(source, target) for source in SAMPLES for target in SAMPLES}


@pytest.mark.parametrize("whole", [True, False], ids=["whole", "selection"])
@pytest.mark.parametrize("source, target", CELLS)
def test_cell(service, tmp_path, source, target, whole):
    weft, wire = service
    cell = CELLS[source, target]
    segments = [] if whole else SAMPLES[source][1].split(",")
    export = ("export", source, "--format", target, "-o", tmp_path / "sample",
              *(["--segments", ",".join(segments)] if segments else []))
    exported = weft(*export, code=0 if cell else 1)
    if not cell:
        assert not list(tmp_path.iterdir())
        return
    # VGP objects are named for the order and the stem of their files.
    files = sorted(tmp_path.iterdir(), key=lambda file: (VGP_ORDER.find(file.suffix), file.name))
    weft("import", "result", *files, "--strict", "--replace")

    losses = re.findall(r"lost in this format: \d+ (.*)", exported.err)
    before = facts_of(wire, source, segments)
    after = facts_of(wire, "result", with_derived=True)
    if target == "solid-gff":
        after = as_meant_in_solid(after)
    survived = []
    for letter, facts in before.items():
        missing = facts - after.get(letter, set())
        if missing:
            assert letter not in cell, f"{letter} lacks {missing}, and has {after.get(letter)}"
            assert re.search(REPORTS[letter], "\n".join(losses)), f"silently lost: {missing}"
        if missing != facts:
            survived.append(letter.lower() if missing else letter)
    if whole:
        assert survived == cell
    assert source != target or not whole or not losses
