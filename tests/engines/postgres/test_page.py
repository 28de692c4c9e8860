import re

import pytest

import imsc_sql
from tests.engines.postgres.server import ANALYST, SUPERUSER, program
from tests.pages import run_command, run_page
from tests.support import ROOT

pytestmark = pytest.mark.postgres


def test_every_block_of_the_page_runs(db, installation, tmp_path):
    admin_url = db.server.url(db.database, SUPERUSER)

    def psql(code, url=db.url):
        run_command([program("psql"), "-X", "-v", "ON_ERROR_STOP=1", url], tmp_path, code)

    def as_admin(code):
        code = code.replace("database shop", f"database {db.database}")
        psql(re.sub(r"\bjob\b", ANALYST, code), admin_url)

    db.server.administer(f"create role bi login password '{db.server.password}'")
    db.con.execute("drop table sales")
    run_page(
        ROOT / "docs" / "postgres.md",
        tmp_path,
        {"sql": psql, "sql admin": as_admin},
        DATABASE_URL=db.url,
        ADMIN_URL=admin_url,
        PYTHONPATH=str(installation),
    )
    imsc_sql.maintain(db.con, "later", source="sales", basket="order_id", item="product")
    psql("select from imsc.sales_rules, imsc.rules('later')", db.server.url(db.database, "bi"))
