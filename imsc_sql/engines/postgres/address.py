"""Opens a connection from a URL, and keeps its password out of every message."""

import re
from typing import Any

from imsc_sql.errors import ImscError

_MALFORMED = (
    "The PostgreSQL address cannot be read. Write it as postgresql://user@host:5432/database, "
    "with any special character percent-encoded (@ is %40, / is %2F). A password is better "
    "kept in ~/.pgpass or PGPASSWORD."
)


def connect(url: str) -> Any:
    """A psycopg connection in autocommit mode, from a URL or from 'host=... dbname=...'."""
    try:
        import psycopg
    except ImportError as error:
        raise ImscError(
            "PostgreSQL needs the driver psycopg. Run: pip install 'psycopg[binary]'"
        ) from error

    parameters = _parameters(url)
    if parameters is None:
        raise ImscError(_MALFORMED)
    try:
        return psycopg.connect(
            url, autocommit=True, client_encoding="utf8", fallback_application_name="imsc"
        )
    except psycopg.Error as error:
        reason = " ".join(_without_passwords(str(error), parameters).split())
    # Raised out here so that the driver's error, which holds the password, is not chained to it.
    raise ImscError(f"Could not connect to PostgreSQL. Check the address and login: {reason}")


def _parameters(url: str) -> dict[str, str] | None:
    """None where a message might quote a piece of the password as something else."""
    import psycopg

    try:
        parsed = {key: str(value) for key, value in psycopg.conninfo.conninfo_to_dict(url).items()}
    except (psycopg.Error, ValueError):
        return None
    # An unescaped @ or / in a password moves the rest of it into the host, port or database.
    _, is_url, address = url.partition("://")
    is_missplit = is_url and re.match(r"[^?]*[@/][^?]*@", address)
    has_port = re.fullmatch(r"[\d,]*", parsed.get("port", ""))
    return parsed if has_port and not is_missplit else None


def _without_passwords(message: str, parameters: dict[str, str]) -> str:
    for key, value in parameters.items():
        if key.endswith("password") and value:
            message = message.replace(value, "***")
    return message
