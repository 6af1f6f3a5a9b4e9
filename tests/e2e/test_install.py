"""Installs the build that WEFT_BIN belongs to, and uses it as an outsider does."""

import json
import os
import re
import shutil
import subprocess

import pytest

from harness import BIN, ROOT
from shipping import SAMPLE, flags_in, help_of, reference_bases, run

BUILD = BIN.parent
CONSUMER = ROOT / "tests" / "consumer"
SERVER_ONLY = ["RocksDB", "spdlog", "CLI11", "fmt", "GTest", "CURL", "pugixml"]
WITHOUT_SERVER_LIBRARIES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in SERVER_ONLY]


def settings(build):
    return dict(re.findall(r"^(\w+):\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.M))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    if not (BUILD / "CMakeCache.txt").exists() or settings(BUILD)["WEFT_SANITIZE"] == "ON":
        pytest.skip("WEFT_BIN is not in an ordinary build folder")
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    # Nothing may depend on where it was installed.
    return (folder / "first").rename(folder / "moved")


def commands():
    return re.findall(r"^  (\w+) ", help_of("weft").split("Commands:")[1].split("\n\n")[0], re.M)


def test_installed_programs_do_the_main_job(prefix, tmp_path):
    run(ROOT / "deploy" / "check-main-job.sh", SAMPLE,
        env={"PATH": f"{prefix / 'bin'}:{os.environ['PATH']}", "WEFT_DB": tmp_path / "store"})
    assert (tmp_path / "store" / "graphs" / "demo").is_dir()


def test_installed_protos_are_complete(prefix, tmp_path):
    run("protoc", "-I", prefix / "share/weft/proto", "-o", tmp_path / "set", "weft/v1/weft.proto")
    assert b"ImportRequest" in (tmp_path / "set").read_bytes()


def test_consumer_finds_the_installed_library(prefix, server, tmp_path):
    build = tmp_path / "consumer"
    run("cmake", "-S", CONSUMER, "-B", build, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
        *WITHOUT_SERVER_LIBRARIES)
    run("cmake", "--build", build)
    assert str(BUILD) + "/" not in (build / "build.ninja").read_text()
    assert "libgrpc++.so" in run("ldd", build / "spell")
    server.weft("import", "demo", SAMPLE)
    spelled = run(build / "spell", server.address, "demo", "REF#0#chr1:1001-1400")
    assert spelled == reference_bases()[1000:1400]


def test_consumer_fetches_only_the_client_and_keeps_its_settings(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    run("cmake", "-S", CONSUMER, "-B", tmp_path, "-G", "Ninja", f"-DWEFT_GIT_URL={ROOT.as_uri()}",
        f"-DWEFT_GIT_TAG={commit}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *WITHOUT_SERVER_LIBRARIES)
    assert settings(tmp_path)["CMAKE_BUILD_TYPE"] == ""
    rules = (tmp_path / "build.ninja").read_text()
    assert not re.findall(r"rocksdb|libhts|spdlog|ccache|-fuse-ld|-Werror|-O2|NDEBUG", rules)
    units = json.loads((tmp_path / "compile_commands.json").read_text())
    folders = {os.path.basename(os.path.dirname(unit["file"])) for unit in units}
    assert folders == {"consumer", "src", "v1"}


@pytest.mark.parametrize("program", ["weft", "weftd"])
def test_man_page_has_every_flag(prefix, program):
    source = run("zcat", prefix / "share/man/man1" / f"{program}.1.gz")
    done = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n"], input=source,
                          text=True, capture_output=True, check=True)
    assert done.stderr == ""
    assert flags_in(help_of(program)) <= flags_in(done.stdout)
    if program == "weft":
        parts = re.split(r"^weft (\w+)$", done.stdout, flags=re.M)
        sections = dict(zip(parts[1::2], parts[2::2]))
        assert list(sections) == commands()
        for command, section in sections.items():
            assert flags_in(help_of(program, command)) == flags_in(section)


@pytest.mark.parametrize("line, expected", [
    ("weft ex", ["export"]),
    ("weft --db store l", ["list", "locate", "lift", "layout"]),
    ("weft export g --reg", ["--region"]),
    ("weft export g --ser", ["--server"]),
    ("weft list --reg", []),
    ("weft import g l", []),
    ("weftd --tls-", ["--tls-cert", "--tls-client-ca", "--tls-key"])])
def test_completion(prefix, line, expected):
    words = line.split()
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _weft "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    offered = run("bash", "-c", script, prefix / "share/bash-completion/completions" / words[0],
                  prefix / "bin" / words[0], *words[1:])
    assert offered.split() == expected


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="no systemd")
def test_systemd_accepts_the_unit_and_finds_it_hardened(prefix, tmp_path):
    text = (prefix / "lib/systemd/system/weftd.service").read_text()
    unit = tmp_path / "weftd.service"
    unit.write_text(text.replace("ExecStart=", f"ExecStart={prefix}/bin/"))
    done = subprocess.run(["systemd-analyze", "verify", "--man=no", unit], text=True,
                          capture_output=True, check=True)
    assert "weftd.service" not in done.stderr
    # On systemd's scale from 0 to 100, a unit without protections has 96.
    run("systemd-analyze", "security", "--offline=yes", "--threshold=20", unit)
