import json
import re
import shutil
import subprocess
from importlib.metadata import version

import click
import duckdb
import pytest

from imsc_sql.cli import exits, main
from tests.cli.running import imsc
from tests.pages import blocks, environment
from tests.support import ROOT

CRON = ROOT / "examples" / "cron"
SCHEDULING = ROOT / "docs" / "scheduling.md"


def test_the_manual_has_every_command_and_flag_and_no_other():
    page = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `imsc ([\w-]+)", page, re.MULTILINE)) == set(main.commands)
    flags = {
        flag
        for command in [main, *main.commands.values()]
        for parameter in command.params
        if isinstance(parameter, click.Option)
        for flag in [*parameter.opts, *parameter.secondary_opts]
    }
    assert set(re.findall(r"[` ](--?[A-Za-z][a-z-]*)", page)) == flags | {"--help", "-m"}


def test_the_manual_has_every_exit_code():
    codes = re.findall(r"^\| (\d+) \|", SCHEDULING.read_text(encoding="utf-8"), re.MULTILINE)
    assert list(map(int, codes)) == [0, exits.FAILED, exits.MISUSED, exits.INTERRUPTED]


def test_help_and_version():
    assert all(f"\n  {name} " in imsc("--help").stdout for name in main.commands)
    assert imsc("--version").stdout.startswith(f"imsc {version('imsc-sql')} (DuckDB ")


@pytest.mark.slow
def test_the_cron_job_is_silent_until_a_model_fails(mined_shop, folder):
    home = folder / "shop"
    shutil.copytree(CRON, home)
    shutil.copy(mined_shop, home)
    entry = (CRON / "crontab").read_text().splitlines()[-1]
    assert entry in dict(blocks(SCHEDULING))["cron"]

    def night(change):
        with duckdb.connect(home / "shop.duckdb") as con:
            con.execute(change)
        command = ["/bin/sh", "-c", entry.split(maxsplit=5)[-1]]
        return subprocess.run(
            command, env=environment(HOME=str(folder)), capture_output=True, text=True
        )

    good = night("insert into sales values (2000, 'jam', '2026-06-01')")
    assert (good.returncode, good.stdout, good.stderr) == (0, "", "")
    bad = night("drop table sales")
    assert bad.returncode == 1
    assert bad.stderr.startswith("Error in model 'sales'")

    (first,), (second,) = map(json.loads, (home / "runs.jsonl").read_text().splitlines())
    assert (first["added"], first["error"]) == (1, None)
    assert second["error"] in bad.stderr
