"""Runs the code blocks of a page of the docs, in order, in one folder.

The folder starts with shop.duckdb (made by examples/shop.sql) and a copy of examples/. Each block
stands alone but for the files that earlier ones left. A block's first line says what runs it:
`python`, `sh`, `sql` (a connection with maintain() loaded) or `sql duckdb-cli` (the stock client).

- `python continued` goes on in the process of the Python block before it.
- `text output` is what the block before it prints. With RECORD_DOCS=1 it is rewritten to be so.
- Plain `text` is not checked, and `sh setup` is for .ci/run to run in a clean clone.
"""

import difflib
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
_OUTPUT = "text output"
_CONTINUED = "python continued"
_PAGE_BREAK = "\f\n"

IS_RECORDING = bool(os.environ.get("RECORD_DOCS"))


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


def run_page(page, folder, runners=None, examples=ROOT / "examples", **extra_environment):
    """Run every block. `runners` maps further kinds of block to functions of their code."""
    shutil.copytree(examples, folder / "examples")
    with duckdb.connect(folder / "shop.duckdb") as con:
        con.execute((examples / "shop.sql").read_text())

    def run(command, stdin=""):
        return run_command(command, folder, stdin, **{"COLUMNS": "100"} | extra_environment)

    known = {
        # Not with -c, which DuckDB takes for a prompt, where it prints progress bars.
        "python": lambda code: run([sys.executable, "-"], code),
        "sh": lambda code: run(["bash", "-euo", "pipefail", "-c", code]),
        "sql": lambda code: run(["imsc", "sql", "shop.duckdb"], code),
        "sql duckdb-cli": lambda code: run(["duckdb", "-bail", "shop.duckdb"], code),
    } | (runners or {})
    printed = []
    for kind, codes in _processes(page):
        output = known[kind](f"print(end={_PAGE_BREAK!r})\n".join(codes))
        printed += output.split(_PAGE_BREAK) if len(codes) > 1 else [output]

    written = page.read_text(encoding="utf-8")
    true = _with_outputs(written, iter(printed))
    if IS_RECORDING and true != written:
        page.write_text(true, encoding="utf-8")
    else:
        assert true == written, _difference(page, written, true)


def _processes(page):
    """The kind of each process to start, and the code of its blocks."""
    processes = []
    for kind, code in blocks(page):
        if kind == _CONTINUED:
            assert processes[-1][0] == "python", f"{page.name}: no Python block to continue"
            processes[-1][1].append(code)
        elif kind not in {*_NOT_CODE, _OUTPUT}:
            processes.append((kind, [code]))
    return processes


def _with_outputs(text, printed):
    """A page's text, where each output block has what the code before it printed."""
    last = None

    def filled(block):
        nonlocal last
        if block[1] == _OUTPUT:
            lines = [line.rstrip() for line in last.strip("\n").split("\n")]
            return "\n".join([f"```{_OUTPUT}", *lines, "```"])
        if block[1] not in _NOT_CODE:
            last = next(printed)
        return block[0]

    return _BLOCK.sub(filled, text)


def _difference(page, written, true):
    lines = difflib.unified_diff(written.splitlines(), true.splitlines(), lineterm="", n=1)
    advice = f"{page.name} shows other output than its code prints. RECORD_DOCS=1 rewrites it."
    return "\n".join([advice, *lines])
