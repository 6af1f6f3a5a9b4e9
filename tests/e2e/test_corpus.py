"""Files written by real tools, each against its row of the corpus's MANIFEST.tsv."""

import csv
import gzip
import re

import pytest

from harness import CORPUS

LINE_FOR_LINE = {"gfa", "gfa2", "solid-gff"}
# Assemblers' read lines are placements, so they are no deviation.
ACCEPTED_DEVIATIONS = {"!unknown_line_A", "!unknown_line_a"}


def manifest():
    if not CORPUS.is_dir():
        return []
    with open(CORPUS / "MANIFEST.tsv", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def rows(condition=lambda row: True):
    return pytest.mark.parametrize(
        "row", [pytest.param(row, id=row["file"]) for row in manifest() if condition(row)])


def is_small(row):
    return "large" not in row["file"]


def sorted_lines(content, respace):
    text = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    return sorted(b"\t".join(line.split()) if respace else line
                  for line in text.splitlines() if line.strip())


@rows()
def test_file_behaves_as_its_row_says(weft, row):
    path = CORPUS / row["file"]
    imported = weft("import", "g", path, code=0 if row["expect"] == "import" else None)
    if imported.code != 0:
        assert imported.code == 1
        assert re.search(re.escape(path.name) + r"(:\d+)?: \w", imported.err)
        assert weft("list").rows == []
        return
    if row["expect"] == "invalid":
        assert weft("validate", "--strict", path, code=None).code in (1, 3)
    exported = weft("export", "g").data
    if row["format"] in LINE_FOR_LINE:
        respace = "!spaces_for_tabs" in row["notes"]
        assert sorted_lines(exported, False) == sorted_lines(path.read_bytes(), respace)
    else:
        assert exported


@rows(lambda row: row["format"] == "gfa" and row["expect"] != "either" and is_small(row))
def test_gfa_warns_only_of_deviations_and_is_mended_on_request(weft, row):
    path = CORPUS / row["file"]
    deviations = {note for note in row["notes"].split() if note[0] == "!"} - ACCEPTED_DEVIATIONS
    weft("import", "g", path, "--strict", code=1 if deviations else 0)
    if deviations:
        assert "warning" in weft("import", "g", path).err
    weft.load("mended", weft("export", "g", "--format", "gfa1.2").data, "--strict")


@rows(lambda row: row["format"] != "gfa" and row["expect"] in ("import", "invalid"))
def test_other_formats_translate_to_valid_gfa(weft, row):
    imported = weft("import", "g", CORPUS / row["file"], code=None)
    if imported.code != 0:
        assert row["expect"] == "invalid"
        return
    weft.load("translated", weft("export", "g", "--format", "gfa").data, "--strict")
