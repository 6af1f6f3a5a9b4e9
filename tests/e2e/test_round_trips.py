"""GFA, taken through another format and back, has the same graph and spells the same paths."""

import pytest

from plain_gfa import PlainGfa, random_gfa

pytestmark = pytest.mark.parametrize("via", ["gfa2", "daf", "gaf1999", "vgp"])


def assert_survives(weft, source, via):
    (weft.cwd / "out").mkdir()
    weft("convert", "-", "--format", via, "-o", "out/graph", stdin=source)
    weft("import", "back", *sorted((weft.cwd / "out").iterdir()), "--strict")
    before, after = PlainGfa(source), PlainGfa(weft("export", "back", "--format", "gfa").out)
    assert after.segments == before.segments
    assert (after.links, after.gaps) == (before.links, before.gaps)
    assert before.paths and after.spelled() == before.spelled()


@pytest.mark.parametrize("seed", range(3))
def test_overlaps_and_reverse_steps(weft, via, seed):
    assert_survives(weft, random_gfa(seed), via)


def test_real_pangenome(weft, corpus, via):
    assert_survives(weft, (corpus / "gfa" / "pggb-odgi" / "chr6.C4.gfa").read_text(), via)


def test_jumps(weft, via):
    assert_survives(weft, random_gfa(3, jumps=True), via)


def test_short_segments_whole_overlaps_and_walks(weft, via):
    lines = ["S a ACGT", "S b GT", "S c A", "S d c", "L a + b + 2M", "L b + c - 0M", "L c - d - *",
             "L d - d - 0M", "L d + c + 0M", "L d - a - 0M", "P p a+,b+,c-,d-,d-,a- *",
             "P back b-,a- *", "W sample 1 chr 10 14 >d>c<b"]
    assert_survives(weft, "\n".join(lines).replace(" ", "\t"), via)
