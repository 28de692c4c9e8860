"""Turns PostgreSQL's errors into messages that name the fix."""

from imsc_sql.engines.postgres.session import Failure
from imsc_sql.errors import ImscError

_CONFLICT = (
    "Another transaction is changing this model, or changed it after yours began. "
    "Run again when it has ended."
)
_TOO_BIG = "The server ran out of {}. Raise the threshold or set max_size."

# By SQLSTATE.
_ADVICE = {
    "25006": "The transaction or the server is read-only. Use a connection that can write.",
    "2BP01": "Something of yours depends on a table or view of this model. Drop it first.",
    "40001": _CONFLICT,
    "40P01": _CONFLICT,
    "42501": (
        "This role lacks a privilege. Reading a model takes USAGE on the schema imsc and SELECT "
        "on its tables. Maintaining one takes SELECT on its source, TEMPORARY on the database, "
        "CREATE on the schema imsc (or on the database, to make it), and being the model's owner."
    ),
    "42P07": _CONFLICT,  # The model was created after the snapshot.
    "53100": _TOO_BIG.format("disk space"),
    "53200": _TOO_BIG.format("memory"),
    "53400": _TOO_BIG.format("the room that temp_file_limit allows"),
    "55P03": _CONFLICT,
    "57014": "The statement was cancelled. If statement_timeout did that, raise it.",
}


def explained(failure: Failure, step: str) -> ImscError:
    if advice := _ADVICE.get(failure.sqlstate):
        return ImscError(f"{advice} PostgreSQL said: {failure.reason}")
    return ImscError(f"PostgreSQL failed in step {step}: {failure.reason}")
