"""Each format's sample, saved as people save files, gives the graph that the clean file gives."""

import codecs
import gzip
import re

import pytest

from harness import DATA

SAMPLES = [path for path in sorted((DATA / "matrix").glob("sample.*")) if path.suffix != ".bam"]
FORMS = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text,
    "UTF-16 and CRLF": lambda text: text.decode().replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.decode().encode("utf-16-be"),
    "CR": lambda text: text.replace(b"\n", b"\r"),
    "blank lines around": lambda text: b"\n" + text + b"\n \t\n\n",
    "blank lines between": lambda text: text.replace(b"\n", b"\n\n"),
    "no last newline": lambda text: text.rstrip(b"\n"),
    "two gzip members": lambda text: gzip.compress(text[:21]) + gzip.compress(text[21:]),
}


def exported(weft, content):
    weft.load("g", content, "--replace")
    # VGP and GAF add a provenance step, with the time.
    return re.sub(rb"(?m)^(! |<info\(Provenance\)> ).*\n", b"", weft("export", "g").data)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_untidy_forms_give_the_clean_result(weft, sample):
    text = sample.read_bytes()
    clean = exported(weft, text)
    assert clean
    for name, untidy in FORMS.items():
        assert exported(weft, untidy(text)) == clean, name


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_the_zeros_that_a_crash_leaves_are_refused(weft, sample):
    text = sample.read_bytes()
    refusal = weft("import", "g", weft.write(sample.name, text + bytes(300)), code=1)
    assert f"{sample.name}:{len(text.splitlines()) + 1}: " in refusal.err


def test_a_zero_byte_in_a_comment_does_not_spoil_gfa(weft):
    weft.load("g", b"<info> one\0two\n" + (DATA / "matrix" / "sample.gaf").read_bytes())
    assert "# one\n# two\n" in weft("export", "g", "--format", "gfa").out


def test_a_legacy_code_page_in_a_comment_or_tag_is_kept(weft):
    text = "# Müller\nS\ta\tACGT\txx:Z:Ångström\n".encode("cp1252")
    assert exported(weft, text) == text


def test_a_legacy_code_page_in_a_name_is_refused(weft):
    refusal = weft("import", "g", weft.write("a.gfa", "S\tü\tACGT\n".encode("cp1252")), code=1)
    assert re.search(r"a\.gfa:1: .*UTF-8", refusal.err)


def test_a_truncated_download_stores_nothing(any_weft):
    packed = gzip.compress((DATA / "pangenome.gfa").read_bytes())
    refusal = any_weft("import", "g", any_weft.write("a.gfa.gz", packed[:-4]), code=1)
    assert "a.gfa.gz: the gzip stream is truncated" in refusal.err
    assert any_weft("list").rows == []


def test_validate_lists_every_bad_line(weft):
    text = "S\ta\tA?\nS\tb\tAC\nL\tb\t+\tb\nW\ts\tx\tc\t0\t2\t>b\nP\tp\tb\t*\nP\tq\tb+\t*\n"
    outcome = weft("validate", weft.write("a.gfa", text), code=None)
    assert outcome.code != 0
    assert set(re.findall(r"a\.gfa:(\d+):", outcome.out + outcome.err)) == {"1", "3", "4", "5"}
