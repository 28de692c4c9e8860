"""Does one job for a model, or with --all for each model, and reports how each went."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import click

import imsc_sql
from imsc_sql.cli import messages
from imsc_sql.cli.output import Output
from imsc_sql.cli.program import FAILED
from imsc_sql.cli.results import Records
from imsc_sql.errors import ImscError


def require_name_or_all(name: str | None, every: bool) -> None:
    if every == (name is not None):
        raise click.UsageError("Give either the NAME of a model or --all.")


def for_models(
    con: Any,
    name: str | None,
    job: Callable[[str], Any],
    summarise: Callable[[Any], str],
    output: Output,
) -> None:
    """`job` returns a dataclass, which is falsy for a failure. No name stands for every model."""

    def attempt(model: str) -> tuple[dict[str, Any], bool]:
        with messages.progress():
            outcome = job(model)
        if output.format is None:
            messages.announce(summarise(outcome))
        return asdict(outcome), bool(outcome)

    def attempt_among_others(model: str) -> tuple[dict[str, Any], bool]:
        about = f" in model {model!r}"
        try:
            with messages.showing_warnings(about):
                return attempt(model)
        except ImscError as error:
            messages.complain(error, about)
            return {"model": model, "error": str(error)}, False

    attempts = [attempt(name)] if name is not None else [*map(attempt_among_others, _names(con))]
    if output.format:
        records = [record for record, _ in attempts]
        columns = [*dict.fromkeys(key for record in records for key in record if key != "error")]
        if name is None:
            columns.append("error")
        output.write(Records(columns, records), is_record=name is not None)
    if not all(has_passed for _, has_passed in attempts):
        click.get_current_context().exit(FAILED)


def _names(con: Any) -> list[str]:
    names = [name for name, *_ in imsc_sql.models(con).fetchall()]
    if not names:
        raise ImscError("This database has no models. Create one with `imsc maintain`.")
    return names
