"""What keeps a start quick. benchmarks/startup.py measures it."""

import json
import pkgutil
import sys

import pytest

import imsc_sql
from tests.pages import run_command

SLOW = {"duckdb", "jinja2", "numpy", "openpyxl", "pandas", "prompt_toolkit", "sqlglot"}


def imported_by(folder, line):
    script = (
        "import json, sys; from imsc_sql.cli import main; "
        "main(sys.argv[1:], standalone_mode=False); print(json.dumps(list(sys.modules)))"
    )
    output = run_command([sys.executable, "-c", script, *line.split()], folder)
    return set(json.loads(output.splitlines()[-1]))


@pytest.mark.parametrize(
    ("line", "needed"),
    [
        ("--help", set()),
        ("rules --help", set()),
        ("maintain shop.duckdb sales", {"duckdb", "jinja2"}),
    ],
)
def test_a_command_imports_only_what_it_needs(shop, folder, line, needed):
    assert imported_by(folder, line) & SLOW == needed


def test_the_help_loads_only_the_program(folder):
    ours = {name for name in imported_by(folder, "--help") if name.startswith("imsc_sql")}
    assert ours == {"imsc_sql", "imsc_sql.cli", "imsc_sql.cli.program"}


def test_no_module_can_hide_a_public_name():
    """Importing a module sets it as an attribute of the package, before the name is looked up."""
    modules = {module.name for module in pkgutil.iter_modules(imsc_sql.__path__)}
    assert modules.isdisjoint(imsc_sql.__all__)
    assert set(imsc_sql.__all__) <= set(dir(imsc_sql))
    assert not hasattr(imsc_sql, "typo")
