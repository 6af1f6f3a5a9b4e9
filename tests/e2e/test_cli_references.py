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


OWN_BASES = {"x": "AAAAC", "y": "GGGTTT"}


@pytest.fixture
def twins(weft, tmp_path):
    """The folders x and y, each with a c.seq and a match of it to itself."""
    for folder, bases in OWN_BASES.items():
        (tmp_path / folder).mkdir()
        weft.write(f"{folder}/c.seq", f"1 seq 1.0\nS {len(bases)} {bases}\n")
        # The width of the match tells which folder it came from.
        weft.write(f"{folder}/m.sxs", "1 sxs 1.0\n< 5 c.seq S 1\n< 5 c.seq S 1\nA 1 1\n"
                   + {"x": "I 1 2 2 3\n", "y": "I 1 3 2 4\n"}[folder])
    return tmp_path


def matched_bases(outcome):
    """For each E line of GFA 2: the folder that it came from, and the bases of its segment."""
    bases = {row[1]: row[3] for row in outcome.rows if row[0] == "S"}
    return {{"2": "x", "3": "y"}[row[5]]: bases[row[2][:-1]]
            for row in outcome.rows if row[0] == "E"}


@pytest.mark.parametrize("names", [
    "x/m.sxs y/m.sxs", "y/m.sxs x/m.sxs", "x/c.seq y/c.seq x/m.sxs y/m.sxs",
    "y/m.sxs x/m.sxs x/c.seq y/c.seq", "./x/c.seq y/c.seq y/../x/m.sxs y/m.sxs",
    "{}/x/c.seq y/c.seq x/m.sxs y/m.sxs"])
def test_each_file_binds_within_its_own_folder(any_weft, twins, names):
    imported = any_weft("import", "g", *(name.format(twins) for name in names.split()), "--strict")
    assert "warning" not in imported.err
    assert matched_bases(any_weft("export", "g", "--format", "gfa2")) == OWN_BASES


def test_files_of_one_name_survive_a_prefix(weft, twins):
    weft("convert", "x/c.seq", "y/c.seq", "x/m.sxs", "y/m.sxs", "--format", "vgp", "-o", "out")
    assert "< 7 out.seq S 1" in (twins / "out.sxs").read_text()
    assert "< 9 out.2.seq S 1" in (twins / "out.2.sxs").read_text()
    assert matched_bases(weft("convert", "out.sxs", "out.2.sxs", "--format", "gfa2")) == OWN_BASES


def test_a_list_takes_its_sequences_from_the_folder_of_its_matches(weft, twins):
    weft.write("y/l.sml", "1 sml 1.0\n< 5 n.sxs A 0\nL 0\nN 1 p\nS 1\n")
    weft.write("x/n.sxs", "1 sxs 1.0\n< 5 c.seq S 1\n< 5 c.seq S 1\n")
    weft("import", "g", "x/c.seq", "y/c.seq", "x/n.sxs", "y/l.sml")
    assert weft("sequence", "g", "p").out.split()[-1] == OWN_BASES["x"]


def test_a_named_file_from_another_folder_wins_with_a_warning(weft, twins):
    converted = weft("convert", "x/m.sxs", "y/c.seq", "--format", "gfa2")
    assert matched_bases(converted) == {"x": OWN_BASES["y"]}
    assert converted.err.count(
        "warning: x/m.sxs is taken to refer to y/c.seq, although x/c.seq lies beside it") == 1


def test_a_stored_file_from_another_folder_wins_with_a_warning(weft, twins):
    weft("import", "g", "y/c.seq")
    assert "although x/c.seq lies beside it" in weft("import", "g", "x/m.sxs", "--append").err


def test_an_append_binds_to_the_stored_file_of_its_folder(weft, twins):
    weft("import", "g", "x/c.seq", "y/c.seq")
    assert "warning" not in weft("import", "g", twins / "x" / "m.sxs", "--append").err
    assert matched_bases(weft("export", "g", "--format", "gfa2")) == {"x": OWN_BASES["x"]}
