"""Sets of VGP files: written under a prefix, and found again through their references."""

import gzip
import re

import pytest

from small_graphs import BUBBLE


@pytest.fixture
def files(weft, tmp_path):
    """The folder "set", with a graph's sequences in g.seq and its edges in g.sxs."""
    (tmp_path / "set").mkdir()
    weft("convert", "-", "--format", "vgp", "-o", "set/g", stdin=BUBBLE.split("P")[0])
    assert sorted(path.name for path in (tmp_path / "set").iterdir()) == ["g.seq", "g.sxs"]
    return tmp_path / "set"


def counts(outcome):
    return [outcome.objects[0][name] for name in ("segments", "edges", "bases")]


def test_a_needed_file_is_found_beside_the_one_given(any_weft, files):
    imported = any_weft("import", "g", "set/g.sxs", "--json")
    assert counts(imported) == [4, 4, 10]
    assert imported.err == "weft: also reading set/g.seq, which set/g.sxs refers to\n"


def test_it_may_have_been_compressed_since(weft, files):
    (files / "g.seq.gz").write_bytes(gzip.compress((files / "g.seq").read_bytes()))
    (files / "g.seq").unlink()
    assert counts(weft("import", "g", "set/g.sxs", "--json")) == [4, 4, 10]


def test_given_files_are_put_in_order_and_read_once(weft, files, tmp_path):
    (files / "g.seq").rename(tmp_path / "g.seq")
    imported = weft("import", "g", "set/g.sxs", "g.seq", "--json")
    assert counts(imported) == [4, 4, 10] and imported.err == ""


def test_an_append_does_not_add_a_stored_file_again(any_weft, files):
    any_weft("import", "g", "set/g.seq", "--no-references")
    appended = any_weft("import", "g", "set/g.sxs", "--append", "--json")
    assert counts(appended) == [4, 4, 10] and appended.err == ""


def test_no_other_folder_is_searched(weft, files, tmp_path):
    (files / "g.seq").rename(tmp_path / "g.seq")
    weft.write("set/g.sxs", re.sub(r"< 5 g\.seq", "< 8 ../g.seq", (files / "g.sxs").read_text()))
    assert "../g.seq" in (files / "g.sxs").read_text()
    imported = weft("import", "g", "set/g.sxs", "--json")
    assert "also reading" not in imported.err and imported.objects[0]["edges"] == 4


def test_references_can_be_left_alone(weft, files):
    assert "also reading" not in weft("import", "g", "set/g.sxs", "--no-references").err
