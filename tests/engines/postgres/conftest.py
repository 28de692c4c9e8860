import shutil
from contextlib import closing
from importlib import import_module
from pathlib import Path

import pytest

from tests.conformance.backends import lines
from tests.conformance.backends.postgres import Backend
from tests.support import ROOT


@pytest.fixture(scope="package")
def server():
    with Backend.serving(None) as running:
        yield running


@pytest.fixture
def db(server):
    """A database of an ordinary role's, with a small table `sales`."""
    with closing(Backend(server)) as backend:
        backend.put("sales", lines("ab ab ac"))
        yield backend


@pytest.fixture(scope="package")
def installation(server):
    """A copy of imsc_sql and what it imports, where the server's account can read it."""
    folder = server.folder / "python"
    shutil.copytree(ROOT / "sql", folder / "sql")
    for package in ("imsc_sql", "jinja2", "markupsafe", "sqlglot"):
        shutil.copytree(Path(import_module(package).__file__).parent, folder / package)
    return folder
