"""A password reaches no message, log or model."""

import traceback

import pytest

from imsc_sql import ImscError
from imsc_sql.engines.postgres import connect
from tests.engines.postgres.server import ANALYST, program
from tests.pages import run_command

pytestmark = pytest.mark.postgres


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://analyst:hush1@{server}/postgres",
        "postgresql://{server}/postgres?user=analyst&password=hush1",
        "postgresql://hush1:hush1@{server}/postgres",
        "postgresql://analyst:hush1@hush2@{server}/postgres",
        "postgresql://analyst:hush1/hush2@{server}/postgres",
        "postgresql://analyst:hush1%zz@{server}/postgres",
        "postgresql://analyst:hush1%ff@{server}/postgres",
        "postgresql://analyst:hush1@[{server}/postgres",
        "postgresql://analyst:hush1@{server}/postgres?nonsense",
        "postgresql://127.0.0.1:hush1/postgres",
        "host=127.0.0.1 port={port} user=analyst password=hush1",
        "host=127.0.0.1 port={port} user=analyst password=hush1 hush2",
        "host=127.0.0.1 port={port} password='hush1",
    ],
)
def test_a_failure_to_connect_shows_no_password(server, address, monkeypatch):
    # However an address is misread, it can lead only to this server.
    monkeypatch.setenv("PGHOSTADDR", "127.0.0.1")
    monkeypatch.setenv("PGPORT", str(server.port))
    address = address.format(server=f"127.0.0.1:{server.port}", port=server.port)
    with pytest.raises(ImscError, match="address") as raised:
        connect(address)
    assert "hush" not in "".join(traceback.format_exception(raised.value))
    assert raised.value.__context__ is None


def test_the_command_line_traces_and_stores_no_password(db, tmp_path):
    command = 'imsc maintain "$URL" sales --min-count 2 --trace 2>&1'
    trace = run_command(["bash", "-c", command], tmp_path, URL=db.url)
    stored = run_command([program("pg_dump"), db.url], tmp_path)
    assert "create temporary table" in trace
    assert f"imsc.sales_rules OWNER TO {ANALYST}" in stored
    assert db.server.password not in trace + stored
