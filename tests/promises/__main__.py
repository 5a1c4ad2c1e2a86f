"""Keeps what this version promises and writes, in a folder of its own under `releases`."""

import gc
import json
import subprocess
import sys
import tarfile
import tempfile
from importlib.metadata import version
from pathlib import Path

from promises import RELEASES
from promises.kept import ELSEWHERE, documents
from promises.using import command, use


def _without_owner(entry):
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry


def keep(release):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        use(folder)
        # A resolved scenario names its ocean files from the root.
        for file in folder.rglob("scenario.json"):
            file.write_bytes(file.read_bytes().replace(bytes(folder), ELSEWHERE))
        command("backup --data data --to backup.zip", folder)
        gc.collect()  # closes the commands' connections, so that SQLite folds its log into the database
        release.mkdir(parents=True, exist_ok=True)
        with tarfile.open(release / "files.tar.xz", "w:xz") as archive:
            for part in sorted(folder.iterdir()):
                archive.add(part, part.name, filter=_without_owner)
    for name, document in documents().items():
        (release / name).write_text(json.dumps(document, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


# A run's process imports this file again.
if __name__ == "__main__":
    number = version("seafall")
    if subprocess.run(["git", "tag", "--list", f"v{number}"], capture_output=True, check=True).stdout:
        sys.exit(f"{number} is released, and what it promised stays as it is. Raise the version in pyproject.toml.")
    keep(RELEASES / number)
    print(f"Wrote {RELEASES / number}")
