import pytest

from tests.engines.postgres.server import SUPERUSER, program
from tests.pages import run_command, run_page
from tests.support import ROOT

pytestmark = pytest.mark.postgres


def test_every_block_of_the_page_runs(db, installation, tmp_path):
    def psql(code):
        run_command([program("psql"), "-X", "-v", "ON_ERROR_STOP=1", db.url], tmp_path, code)

    db.con.execute("drop table sales")
    run_page(
        ROOT / "docs" / "postgres.md",
        tmp_path,
        {"sql": psql},
        DATABASE_URL=db.url,
        ADMIN_URL=db.server.url(db.database, SUPERUSER),
        PYTHONPATH=str(installation),
    )
