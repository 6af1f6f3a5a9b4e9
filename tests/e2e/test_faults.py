"""A failure at each write, sync and rename leaves every graph wholly old or wholly new.

Each store is looked at as the process left it, and as a power cut would have left it.
"""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from harness import BIN, Weft
from versions import lines_of, numbered_graph, stored_lines

OLD, NEW, OTHER = numbered_graph(1), numbered_graph(2), numbered_graph(3, segments=6)
ADDED = "S\tadded\tACGT\n"
# Command, input, graph before, graph after.
CHANGES = {
    "create": (["import", "g", "-"], NEW, None, NEW),
    "replace": (["import", "g", "-", "--replace"], NEW, OLD, NEW),
    "append": (["import", "g", "-", "--append"], ADDED, OLD, OLD + ADDED),
    "drop": (["drop", "g"], "", OLD, None),
}


class Disk:
    """A folder whose synced state is kept in a journal, in the form that the shim writes."""

    def __init__(self, folder, template, held):
        self.root, self.journal = folder / "disk", folder / "journal"
        shutil.copytree(template, self.root)
        self.journal.mkdir()
        for path in [self.root, *self.root.rglob("*")]:
            held.callback(os.close, os.open(path, os.O_PATH))  # Its inode is not to be reused.
            synced = self.listing(path) if path.is_dir() else path.read_bytes()
            self.record(path).write_bytes(synced)

    def record(self, path):
        return self.journal / str(os.stat(path).st_ino)

    @staticmethod
    def listing(folder):
        return "".join(f"{child.stat().st_ino} {'d' if child.is_dir() else 'f'} {child.name}\n"
                       for child in folder.iterdir()).encode()

    def synced(self, inode):
        record = self.journal / str(inode)
        return record.read_bytes() if record.exists() else b""

    def restore_synced(self, target, inode=None):
        """Only the names and bytes that were synced."""
        target.mkdir()
        for line in self.synced(inode or self.root.stat().st_ino).decode().splitlines():
            child, kind, name = line.split(" ", 2)
            if kind == "d":
                self.restore_synced(target / name, child)
            else:
                (target / name).write_bytes(self.synced(child))
        return target

    def restore_names(self, target):
        """Every name, as if folders had been written early, but only the synced bytes."""
        shutil.copytree(self.root, target, copy_function=lambda source, copy: shutil.copyfile(
            self.record(source) if self.record(source).exists() else os.devnull, copy))
        return target


def weft_in(folder):
    return Weft(folder, "--db", folder / "store")


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in (folder / "store").glob("graphs/**/*") if path.is_file()}


def run_with_fault(folder, template, change, mode, call):
    """Checks the three stores that the fault may leave, and returns the calls that were made."""
    arguments, text, before, after = CHANGES[change]
    before, after = (graph and lines_of(graph) for graph in (before, after))
    with ExitStack() as held:
        disk = Disk(folder, template, held)
        outcome = weft_in(disk.root)(*arguments, stdin=text, code=None, env={
            "LD_PRELOAD": BIN.parent / "lib" / "libweft_faults.so", "FAULT_ROOT": disk.root,
            "FAULT_JOURNAL": disk.journal, "FAULT_MODE": mode, "FAULT_AT": call})
        images = [disk.root, disk.restore_synced(folder / "synced")]
        if mode == "kill":
            images.append(disk.restore_names(folder / "names"))
    where = f"{mode} at call {call}: {outcome.err}"
    assert outcome.code in ((0, -9) if mode == "kill" else (0, 1)), where
    assert outcome.code != 1 or outcome.err, where
    for image in images:
        if outcome.code != 0 and contents(image) == contents(template):
            continue
        assert stored_lines(weft_in(image), "g") in [after] + [before] * (outcome.code != 0), where
        assert contents(template).items() - contents(image).items() <= {
            item for item in contents(template).items() if item[0].parts[2] == "g"}, where
    if mode != "kill":
        assert not list(disk.root.glob("store/staging/**/*.sst")) or outcome.code == 0 or \
            stored_lines(weft_in(disk.root), "g") == after, where
    return (disk.journal / "calls").read_text().splitlines()


@pytest.mark.parametrize("change, mode", [
    ("create", "kill"), ("create", "full"), ("replace", "kill"), ("replace", "error"),
    ("append", "kill"), ("drop", "kill"), ("drop", "error")])
def test_a_fault_at_any_call_leaves_the_old_graph_or_the_new(tmp_path, change, mode):
    template = tmp_path / "template"
    template.mkdir()
    if before := CHANGES[change][2]:
        weft_in(template).load("g", before)
        weft_in(template).load("other", OTHER)

    def attempt(call):
        folder = tmp_path / str(call)
        calls = run_with_fault(folder, template, change, mode, call)
        shutil.rmtree(folder)
        return calls

    calls = attempt(0)
    assert {"sync", "rename"} <= {call.split()[0] for call in calls}
    # Up to its last few calls, an append is a replacement.
    first = len(calls) - 12 if change == "append" else 1
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(attempt, range(first, len(calls) + 1)))


def test_a_full_disk_fails_the_import_and_nothing_else(tmp_path, weft, start_server):
    weft.load("g", OLD)
    (tmp_path / "journal").mkdir()
    server = start_server(env={
        "LD_PRELOAD": BIN.parent / "lib" / "libweft_faults.so", "FAULT_ROOT": tmp_path / "store",
        "FAULT_JOURNAL": tmp_path / "journal", "FAULT_MODE": "full", "FAULT_AT": 5})
    large = numbered_graph(4, segments=30_000)
    assert "No space left" in server.weft("import", "g", "-", "--replace", stdin=large, code=1).err
    assert stored_lines(server.weft, "g") == lines_of(OLD)
    server.weft("drop", "g")
    assert stored_lines(server.weft, "g") is None
