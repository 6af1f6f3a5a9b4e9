"""The command line: usage, the catalog, import, validate and convert."""

import gzip
import os
import pty
import re
import subprocess

import pytest

from harness import Weft, environment
from small_graphs import BUBBLE, bulky, files_under, lines, segment_names

BAD_AT_LINE_3 = "S\ta\tAC\nS\tb\tGT\nL\ta\t?\tb\t+\t0M\n"


def test_a_graph_is_imported_listed_exported_and_dropped(any_weft):
    imported = any_weft("import", "g", any_weft.write("g.gfa", BUBBLE), "--json")
    counts = {"graph": "g", "segments": 4, "edges": 4, "paths": 2, "bases": 10}
    assert imported.objects[0].items() >= counts.items()
    assert imported.err == ""
    assert any_weft("list", "--json").objects[0].items() >= (counts | {"format": "gfa"}).items()
    assert lines(any_weft("export", "g").out) == lines(BUBBLE)
    assert any_weft("verify", "g").rows == [["g", "ok", imported.objects[0]["version"]]]
    any_weft("drop", "g")
    assert re.fullmatch("#graph\t.*\n", any_weft("list").out)


def test_a_taken_name_needs_replace_or_append(any_weft):
    any_weft.load("g", BUBBLE)
    assert "--replace" in any_weft("import", "g", "-", stdin=BUBBLE, code=1).err
    any_weft.load("g", "S\te\tTT\nL\td\t+\te\t+\t0M\n", "--append")
    assert segment_names(any_weft("export", "g").out) == list("abcde")
    any_weft.load("g", "S\tz\tA\n", "--replace")
    assert segment_names(any_weft("export", "g").out) == ["z"]
    any_weft("import", "other", "-", "--append", stdin=BUBBLE, code=1)


def test_of_appends_at_once_none_is_lost(any_weft):
    any_weft.load("g", "S\tfirst\tA\n")
    appends = [any_weft.start("import", "g", any_weft.write(f"{name}.gfa", f"S\t{name}\tC\n"),
                              "--append") for name in "wxyz"]
    for append in appends:
        error = append.communicate()[1]
        assert append.returncode == 0, error
    assert segment_names(any_weft("export", "g").out) == ["first", *"wxyz"]


@pytest.mark.parametrize("mode", ["--replace", "--append"])
def test_a_bad_file_names_its_line_and_changes_nothing(any_weft, tmp_path, mode):
    any_weft.load("g", "S\tq\tA\n")
    before = files_under(tmp_path / "store")
    # The server refuses it while the client is still sending.
    failed = any_weft("import", "g", any_weft.write("bad.gfa", BAD_AT_LINE_3 + bulky(8)), mode,
                      code=1)
    assert re.fullmatch(r"weft: error: bad\.gfa:3: .*\?.*\n", failed.err)
    assert failed.out == ""
    assert files_under(tmp_path / "store") == before


def test_mistakes_in_names_say_how_to_mend_them(any_weft):
    any_weft.load("pangenome", BUBBLE)
    assert "pangenome" in any_weft("export", "pangenom", code=1).err
    assert "ref" in any_weft("export", "pangenome", "--region", "reg:1-2", code=1).err
    assert re.search(r"\b9\b", any_weft("export", "pangenome", "-r", "ref:50-60", code=1).err)
    assert "gfa2" in any_weft("export", "pangenome", "--format", "gfa3", code=1).err
    assert "missing.gfa: No such file" in any_weft("import", "g", "missing.gfa", code=1).err
    assert "Is a directory" in any_weft("import", "g", ".", code=1).err
    assert "did you mean export" in any_weft("exprot", code=2).err


@pytest.mark.parametrize("name", ["../escape", "a/b", "..", ".", ""])
def test_a_graph_name_cannot_leave_the_store(any_weft, tmp_path, name):
    any_weft("import", name, "-", stdin=BUBBLE, code=1)
    any_weft("drop", name, code=1)
    assert not list(tmp_path.rglob("escape*"))
    assert any_weft("list").rows == []


def test_deviations_warn_once_with_a_count_and_strict_refuses_them(any_weft):
    odd = BUBBLE + "X\tone\nX\ttwo\n"
    assert re.fullmatch(r"weft: warning: stdin:12: .*1 more.*\n", any_weft.load("g", odd).err)
    assert "stdin:12: " in any_weft("import", "h", "-", "--strict", stdin=odd, code=1).err


def test_fasta_supplies_bases_wherever_it_stands_on_the_command_line(weft):
    weft.write("g.gfa", "S\ta\t*\tLN:i:4\n")
    weft("import", "g", "g.gfa", "-", stdin=gzip.compress(b">a\nACGT\n"))
    assert weft("export", "g", "--format", "fasta").out == ">a\nACGT\n"


@pytest.mark.parametrize("name", [os.fsdecode(b"caf\xe9.gfa"), "[a,b]", "-x", "list", "a b"])
def test_a_file_may_have_any_name(weft, name):
    weft("import", "g", "--", weft.write(name, BUBBLE))
    assert lines(weft("export", "g").out) == lines(BUBBLE)


def test_tables_keep_their_shape_whatever_a_name_holds(weft):
    name = 'q"\\é\x01'
    weft.load("g", f"S\ta\tAC\nP\t{name}\ta+\t*\n")
    assert name in weft("paths", "g", "--json").objects[0].values()
    assert 'q"\\é\\x01' in weft("paths", "g").rows[0]


def test_validate_lists_every_problem_and_keeps_nothing(any_weft, tmp_path):
    any_weft.write("bad.gfa", BAD_AT_LINE_3 + "S\nX\tunknown\n")
    report = any_weft("validate", "bad.gfa", code=1)
    assert re.findall(r"(\w+): bad.gfa:(\d+)", report.err) == [
        ("error", "3"), ("error", "4"), ("warning", "5")]
    assert report.out == "invalid: 2 errors, 1 warning\n"
    strict = any_weft("validate", "bad.gfa", "--strict", "--json", code=1)
    assert [finding["severity"] for finding in strict.objects] == ["error"] * 3
    assert any_weft("validate", "-", stdin=BUBBLE).out == "valid: 0 errors, 0 warnings\n"
    assert not (tmp_path / "store").exists()


def test_convert_leaves_only_its_output(weft, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    weft("convert", "-", "-o", "out.fa", stdin=BUBBLE.split("L")[0], env={"TMPDIR": scratch})
    assert (tmp_path / "out.fa").read_text().count(">") == 4
    weft("convert", "-", "-o", "bad.fa", stdin=BAD_AT_LINE_3, env={"TMPDIR": scratch}, code=1)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["out.fa", "scratch"]


def test_the_store_comes_from_a_flag_the_environment_or_the_folder(server, tmp_path):
    bare = Weft(tmp_path)
    assert "no store at weft.db" in bare("list").err and not (tmp_path / "weft.db").exists()
    bare.load("default", BUBBLE)
    server.weft.load("served", BUBBLE)

    def listed(*flags, **env):
        return [row[0] for row in bare("list", *flags, env=env).rows]

    assert listed() == listed("--db=weft.db", WEFT_SERVER=server.address) == ["default"]
    assert listed(WEFT_SERVER=server.address) == listed(WEFT_DB=server.db) == ["served"]
    assert listed("--server", server.address, WEFT_DB="weft.db") == ["served"]
    bare("list", "--server", server.address, "--db", "weft.db", code=2)


@pytest.mark.parametrize("arguments", [
    [], ["import", "g"], ["import", "g", "x", "--replace", "--append"], ["import", "g", "-", "-"],
    ["export"], ["export", "g", "surplus"], ["export", "g", "--nonsense"],
    ["export", "g", "--fill", "-1"], ["export", "g", "--fill", "1,5"],
    ["export", "g", "--steps", "5G"], ["export", "g", "--padding", "wide"],
    ["export", "g", "--group", ""], ["export", "g", "--segments", "a,,b"],
    ["export", "g", "--split", "out"], ["export", "g", "-r", "a", "--split", "d", "-o", "f"],
    ["export", "g", "--region", os.fsdecode(b"\xff")], ["--json", "list"],
    ["export", "g", "-o", "g.gfa.zst"], ["list", "-o", "list.xz"],
    ["export", "g", "-o", "g.VCF.gz"], ["convert", "-", "-o", "g.caf"]])
def test_wrong_usage_exits_with_2(weft, arguments):
    outcome = weft(*arguments, code=2)
    assert outcome.out == "" and outcome.err


def test_every_command_has_an_example_in_its_help(weft):
    commands = re.findall(r"^  ([a-z]+) {2,}", weft("--help").out, re.MULTILINE)
    assert {"import", "export", "convert", "list"} <= set(commands)
    for command in commands:
        assert re.search(f"Example:\n.*weft {command}", weft(command, "--help").out)


@pytest.mark.parametrize("flags, shown", [([], True), (["--no-progress"], False)])
def test_a_terminal_gets_a_progress_bar(weft, flags, shown):
    screen, terminal = pty.openpty()
    subprocess.run(weft.command("import", "g", weft.write("g.gfa", BUBBLE), *flags), check=True,
                   cwd=weft.cwd, env=environment(), stdout=subprocess.DEVNULL, stderr=terminal)
    os.write(terminal, b"end")
    drawn = b""
    while not drawn.endswith(b"end"):
        drawn += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    assert (b"100%" in drawn) == shown
