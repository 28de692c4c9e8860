import shutil

import duckdb
import pytest

import imsc_sql
from tests.support import ROOT


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def mined_shop(tmp_path_factory):
    path = tmp_path_factory.mktemp("shop") / "shop.duckdb"
    with duckdb.connect(path) as con:
        con.execute((ROOT / "examples" / "shop.sql").read_text())
        imsc_sql.maintain(con, "sales", basket="order_id", item="product", min_count=80)
    return path


@pytest.fixture
def shop(mined_shop, folder):
    """shop.duckdb in the working folder, with the model `sales`."""
    shutil.copy(mined_shop, folder)
