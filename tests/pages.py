"""Runs the code blocks of a page of the docs, in order, in one folder.

The folder starts with shop.duckdb (made by examples/shop.sql) and a copy of examples/. Each block
stands alone but for the files that earlier ones left. A block's first line says what runs it:
`python`, `sh`, `sql` (a connection with maintain() loaded) or `sql duckdb-cli` (the stock client).
A `text` block is output, and `setup` marks a shell block that .ci/run runs in a clean clone.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb

from tests.support import ROOT

_BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
_NOT_CODE = {"text", "json", "yaml", "toml", "csv", "jinja", "cron", "sh setup"}


def blocks(page):
    """The (kind, code) of each fenced block."""
    return _BLOCK.findall(page.read_text(encoding="utf-8"))


def environment(**extra):
    """For a child process that should find this checkout's `python`, `imsc` and `duckdb`."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)} | extra


def run_command(command, folder, stdin="", **extra_environment):
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment(**extra_environment),
        input=stdin,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, f"{command}\n{stdin}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def run_page(page, folder, runners=None, **extra_environment):
    """Run every block. `runners` maps further kinds of block to functions of their code."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    with duckdb.connect(folder / "shop.duckdb") as con:
        con.execute((ROOT / "examples" / "shop.sql").read_text())

    def run(command, stdin=""):
        run_command(command, folder, stdin, **extra_environment)

    known = {
        "python": lambda code: run([sys.executable, "-c", code]),
        "sh": lambda code: run(["bash", "-euo", "pipefail", "-c", code]),
        "sql": lambda code: run(["imsc", "sql", "shop.duckdb"], code),
        "sql duckdb-cli": lambda code: run(["duckdb", "-bail", "shop.duckdb"], code),
    } | (runners or {})
    for kind, code in blocks(page):
        if kind not in _NOT_CODE:
            known[kind](code)
