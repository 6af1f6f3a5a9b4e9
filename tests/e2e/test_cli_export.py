"""Selections, BED files and output files of the command line."""

import gzip
import resource
import signal
import subprocess

import pytest

from harness import environment
from small_graphs import BUBBLE, bulky, lines, segment_names

BED = "ref\t0\t4\tleft\nalt\t4\t5\tsnp\n"


@pytest.fixture(scope="module")
def store(module_weft):
    module_weft.load("g", BUBBLE)
    module_weft.load("bulky", bulky(3))
    return module_weft.flags


@pytest.fixture
def weft(weft, store):
    weft.flags = store
    return weft


@pytest.mark.parametrize("flags, expected", [
    ("--region ref:4-5", "ab"), ("--region ref:4-5 --zero-based", "b"),
    ("-r ref:1-1 -r alt:5 --fill 0", "ac"), ("-r ref", "abcd"), ("-r ref --fill 0", "abd"),
    ("--segments a,d", "ad"), ("--segments a --segments d --fill 1k", "abcd"),
    ("--segments b --steps 1", "abd"), ("--segments a --context 1", "abc")])
def test_selection_flags(weft, flags, expected):
    assert segment_names(weft("export", "g", *flags.split()).out) == list(expected)


def test_path_filters(weft):
    def paths(*flags):
        return [row[1] for row in weft("export", "g", *flags).rows if row[0] == "P"]

    assert paths("--path", "alt") == ["alt"]
    assert paths("--no-paths") == []


@pytest.mark.parametrize("saved", [
    BED.encode(), BED.encode("utf-8-sig"), BED.encode("utf-16"), BED.encode("utf-16-be"),
    gzip.compress(BED.encode()), BED.replace("\n", "\r\n"), BED.replace("\n", "\r"),
    BED.replace("\t", "  "), BED.replace("\t", " \t"), BED.replace("\t", "\t\t"),
    "\n" + BED.replace("\n", "\n \n").strip(), "chrom\tstart\tend\tname\n" + BED,
    'browser position ref:1-9\ntrack name="my genes"\n' + BED, b"# caf\xe9\n" + BED.encode(),
    BED.replace("\n", "\t0\t-\t0\t0\t255,0,0\n"), BED.replace("left", '"left"')])
def test_bed_files_as_people_save_them(weft, tmp_path, saved):
    weft("export", "g", "--bed", weft.write("r.bed", saved), "--split", "out")
    assert {path.name: segment_names(path.read_text()) for path in (tmp_path / "out").iterdir()} \
        == {"left.gfa": ["a"], "snp.gfa": ["c"]}


@pytest.mark.parametrize("content, message", [
    ("ref\t0\t4\nref\t3\n", "r.bed:2: "), ("ref\t5\t2\n", "r.bed:1: the end 2"),
    ("ref\t1e+05\t2e+05\n" + BED, 'r.bed:1: the start "1e+05"'), ("ref\t-1\t2\n", "r.bed:1: "),
    ("ref\tNA\tNA\n" + BED, "r.bed:1: "), (BED + "chrom\tstart\tend\n", "r.bed:3: "),
    ("", "no regions"), ("chrom\tstart\tend\n", "no regions")])
def test_a_bad_bed_file_is_never_taken_for_other_regions(weft, content, message):
    assert message in weft("export", "g", "--bed", weft.write("r.bed", content), code=1).err


def test_each_split_file_equals_its_own_export(weft, tmp_path):
    weft("export", "g", "-r", "ref:1-5", "--bed", "-", "--split", "a/b", stdin="alt\t4\t9\n")
    assert {path.name: path.read_text() for path in (tmp_path / "a" / "b").iterdir()} == {
        "ref_1-5.gfa": weft("export", "g", "-r", "ref:1-5").out,
        "alt_4-9.gfa": weft("export", "g", "-r", "alt:5-9").out}


def test_split_names_stay_in_their_folder_and_never_collide(weft, tmp_path):
    labels = ["../up", f"{tmp_path}/absolute", "..", "-rf", "x", "x", "x.2", "x", "é" * 300, "link"]
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "link.gfa").symlink_to(tmp_path / weft.write("precious", "kept"))
    weft("export", "g", "--bed", "-", "--split", "out",
         stdin="".join(f"ref\t0\t4\t{label}\n" for label in labels))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "precious"]
    assert (tmp_path / "precious").read_text() == "kept"
    written = list((tmp_path / "out").iterdir())
    assert len(written) == len(labels)
    assert all(path.name[0] not in ".-" and "AAAA" in path.read_text() for path in written)


def test_a_bad_region_stops_a_split_before_any_file(weft, tmp_path):
    weft("export", "g", "--bed", "-", "--split", "out", stdin=BED * 200 + "nope\t0\t1\n", code=1)
    assert not list(tmp_path.iterdir())


def test_the_extension_chooses_the_format_and_gz_gives_bgzf(weft, tmp_path):
    weft("export", "bulky", "-o", "out.fa.gz")
    packed = (tmp_path / "out.fa.gz").read_bytes()
    assert gzip.decompress(packed) == weft("export", "bulky", "--format", "fasta").data
    assert packed[12:14] == b"BC"
    assert packed.endswith(bytes.fromhex("424302001b0003000000000000000000"))


def test_losses_are_reported_and_strict_refuses_them(weft):
    assert "4 edges" in weft("export", "g", "--format", "fasta").err
    assert weft("export", "g", "--format", "fasta", "--strict", code=1).out == ""


def test_an_output_is_replaced_through_its_link_and_keeps_its_mode(weft, tmp_path):
    real = tmp_path / weft.write("real.gfa", "old")
    real.chmod(0o600)
    (tmp_path / "link.gfa").symlink_to(real)
    weft("export", "g", "-o", "link.gfa")
    assert lines(real.read_text()) == lines(BUBBLE)
    assert real.stat().st_mode & 0o777 == 0o600
    assert lines(weft("export", "g", "-o", "/dev/stdout").out) == lines(BUBBLE)


@pytest.mark.parametrize("name", ["out.gfa", "out.gfa.gz"])
def test_a_failed_export_leaves_the_old_file_alone(weft, tmp_path, name):
    weft.write(name, "old")
    weft("export", "g", "--region", "nope", "-o", name, code=1)
    full = weft("export", "bulky", "-o", name, code=1,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert f"cannot write {name}" in full.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "old"}


@pytest.mark.parametrize("command", [["export", "g"], ["export", "bulky"], ["list"]])
def test_a_full_output_disk_is_an_error(weft, command):
    with open("/dev/full", "wb") as full:
        done = subprocess.run(weft.command(*command), stdout=full, stderr=subprocess.PIPE,
                              env=environment())
    assert done.returncode == 1 and b"No space left" in done.stderr


def test_a_closed_pipe_ends_the_command_quietly(weft):
    with weft.start("export", "bulky") as export:
        export.stdout.read(10)
        export.stdout.close()
        assert export.stderr.read() == b""
        assert export.wait() == -signal.SIGPIPE
