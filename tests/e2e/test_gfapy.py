"""gfapy, an independent reader, judges the GFA 1.0 that Weft cuts out or translates."""

import gfapy
import pytest

from harness import DATA


def validated(weft, *selection):
    text = weft("export", "g", "--format", "gfa1.0", *selection).out
    graph = gfapy.Gfa(text.splitlines(), version="gfa1", vlevel=3)
    graph.validate()
    return graph


@pytest.mark.parametrize("region", ["chr1:600-700", "chr1:2,900-5,200", "chr1"])
def test_pangenome_regions_are_valid(weft, region):
    weft("import", "g", DATA / "pangenome.gfa")
    assert len(validated(weft, "--region", region).paths) == 13


@pytest.mark.parametrize("sample", sorted((DATA / "matrix").glob("sample.*")),
                         ids=lambda path: path.name)
def test_translations_are_valid(weft, sample):
    weft("import", "g", sample)
    refusal = weft("export", "g", "--format", "gfa1.0", code=None)
    if refusal.code == 0:
        assert validated(weft).segments
    else:
        assert "has no segments" in refusal.err


@pytest.mark.parametrize("file, selection", [
    ("pggb-odgi/chr6.C4.gfa", "--region HG00438#2#JAHBCA010000042.1:24399001-24400000"),
    ("vg/cactus-BRCA2.gfa", "--segments 9,10,11,12,13,14"),
    ("vg/chopping_walks.gfa", "--region alt#0#chr"),
    ("gbwtgraph/components.gfa", "--segments 11,12,13,14"),
    ("unicycler/002_depth_filter.gfa", "--segments 8 --steps 1"),
    ("verkko-mbg/drAilAlti1_k5001.mbg.gfa", "--segments 1 --steps 1"),
    ("gfastats/random2.gfa", "--segments 11,12,13"),
    ("minigraph/smallgraph.gfa.gz", "--segments s1 --steps 3"),
])
def test_cut_outs_of_real_files_are_valid(weft, corpus, file, selection):
    weft("import", "g", corpus / "gfa" / file)
    assert validated(weft, *selection.split()).edges
