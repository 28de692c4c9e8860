"""A throwaway PostgreSQL server on loopback, for the tests and the benchmark."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

SUPERUSER = "postgres"
ANALYST = "analyst"
"""An ordinary role, as on a managed server."""

# PostgreSQL refuses to run as root.
_RUN_AS = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}


def program(name):
    """Debian keeps the server's programs off the PATH."""
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = installed[-1] if installed else shutil.which(name)
    if not found:
        raise FileNotFoundError(f"{name} is not installed: install the PostgreSQL server")
    return str(found)


@dataclass(frozen=True)
class Server:
    folder: Path
    port: int
    password: str

    def url(self, database, user=ANALYST):
        return f"postgresql://{user}:{self.password}@127.0.0.1:{self.port}/{database}"

    def connect(self, database, user=ANALYST, **options):
        import psycopg

        return psycopg.connect(self.url(database, user), **{"autocommit": True} | options)

    def administer(self, command, database="postgres"):
        with self.connect(database, SUPERUSER) as con:
            con.execute(command)

    def new_database(self):
        """Its text sorts as in English, as most do, which is not the order of code points."""
        name = f"shop_{secrets.token_hex(4)}"
        self.administer(
            f"create database {name} owner {ANALYST} template template0 "
            "locale_provider icu icu_locale 'en'"
        )
        return name

    def drop_database(self, name):
        self.administer(f"drop database {name} with (force)")


@contextmanager
def running(**settings):
    """Start a server in a temporary folder, with these settings, and remove it afterwards."""
    with tempfile.TemporaryDirectory(prefix="imsc_postgres_") as name:
        server = Server(Path(name), _free_port(), secrets.token_hex(12))
        (server.folder / "password").write_text(server.password)
        if _RUN_AS:
            for path in (server.folder, server.folder / "password"):
                shutil.chown(path, _RUN_AS["user"])

        def run(command, *arguments):
            subprocess.run(
                [program(command), "--pgdata=data", *arguments],
                cwd=server.folder,
                env={"PATH": os.defpath},  # As for a real server, there is no PYTHONPATH.
                check=True,
                stdout=subprocess.DEVNULL,
                **_RUN_AS,
            )

        login = [f"--username={SUPERUSER}", "--pwfile=password", "--auth=scram-sha-256"]
        run("initdb", *login, "--encoding=UTF8", "--locale=C", "--no-sync")
        settings |= {"listen_addresses": "127.0.0.1", "port": server.port}
        settings |= {"unix_socket_directories": ""}
        with (server.folder / "data" / "postgresql.conf").open("a") as file:
            file.writelines(f"{key} = '{value}'\n" for key, value in settings.items())
        run("pg_ctl", "start", "--log=log")
        try:
            server.administer(f"create role {ANALYST} login password '{server.password}'")
            yield server
        finally:
            run("pg_ctl", "stop", "--mode=immediate")


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
