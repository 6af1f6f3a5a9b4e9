"""Runs the commands of docs/store.md against a store that is being served."""

import os
import re
import shutil
import subprocess

from harness import BIN, DATA, ROOT, environment


def test_back_up_and_restore_as_documented(start_server, tmp_path):
    back_up, restore = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/store.md").read_text(), re.S)

    def run(script):
        subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True,
                       env=environment({"PATH": f"{BIN}:{os.environ['PATH']}"}))

    weft = start_server(db=tmp_path / "weft.db").weft
    weft("import", "hla", DATA / "pangenome.gfa")
    original = weft("export", "hla").out
    run(back_up)
    weft.load("hla", "S\tmistake\tA\n", "--replace")
    assert weft("export", "hla").out != original
    run(restore)
    assert weft("export", "hla").out == original
    shutil.rmtree(tmp_path / "weft.db")
    assert start_server(db=tmp_path / "backup.db").weft("export", "hla").out == original
