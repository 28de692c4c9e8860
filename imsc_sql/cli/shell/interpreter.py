"""Cuts SQL text into statements and dot commands, and runs them."""

import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import duckdb

import imsc_sql
from imsc_sql.cli.output import messages
from imsc_sql.cli.output.destinations import write_lines
from imsc_sql.cli.output.printer import Output
from imsc_sql.cli.output.rows import Records
from imsc_sql.display.escapes import visible
from imsc_sql.engines import engine_for
from imsc_sql.engines.base import trace
from imsc_sql.errors import ImscError

HELP = """\
End a statement with a semicolon. Ctrl-C cancels one, and Tab completes a name.
  call maintain('sales', basket => 'order_id', item => 'product', min_support => 0.01);
  from imsc.rules('sales', min_confidence => 0.5) where lift > 2;

.tables        List the tables and views
.models        List the models
.format NAME   Print results as table, full (a table that is never cut), csv or json
.help          Show this
.quit          Leave, as does Ctrl-D"""

DOT_COMMANDS = re.findall(r"^\.\w+", HELP, re.MULTILINE)

_NAMED_WITH_EQUALS = re.compile(r"\b(?:maintain|imsc\.\w+)\s*\([^()]*?,\s*(\w+)\s*=(?!>)", re.I)
# How DuckDB answers a statement that is not a query.
_ACKNOWLEDGEMENTS = (["Count"], ["Success"])


@dataclass
class Interpreter:
    con: duckdb.DuckDBPyConnection
    output: Output
    has_ended: bool = False

    def run_script(self, lines: Iterable[str], name: str | None = None) -> None:
        """Stop at the first error, which gives its line if the script has a name."""
        for number, command in commands(lines):
            try:
                self._run(command)
            except (duckdb.Error, ImscError) as error:
                place = f"{name}, line {number}: " if name else ""
                raise ImscError(f"{place}{error}{_hint(command, error)}") from error
            if self.has_ended:
                return

    def _run(self, command: str) -> None:
        if command.startswith("."):
            self._run_dot_command(command)
            return
        started = time.perf_counter()
        try:
            self._run_statement(command)
        finally:
            trace.debug(
                "-- statement: %.1f ms\n%s;", (time.perf_counter() - started) * 1000, command
            )

    def _run_statement(self, statement: str) -> None:
        kinds = [parsed.type for parsed in self.con.extract_statements(statement)]
        with messages.progress():
            result = self.con.sql(statement)
        if result is None:
            return
        if duckdb.StatementType.EXPLAIN in kinds and self.output.format in (None, "table"):
            plans = (visible(plan, keep="\n") for _, plan in result.fetchall())
            write_lines(plans, self.output.path)
        elif duckdb.StatementType.SELECT in kinds or result.columns not in _ACKNOWLEDGEMENTS:
            self.output.write(result)

    def _run_dot_command(self, command: str) -> None:
        match command.removesuffix(";").split():
            case [".quit" | ".exit" | ".q"]:
                self.has_ended = True
            case [".help"]:
                write_lines([HELP])
            case [".tables"]:
                names = engine_for(self.con).table_names()
                self.output.write(Records(["table"], [{"table": name} for name in names]))
            case [".models"]:
                self.output.write(imsc_sql.models(self.con))
            case [".format", "table" | "full" as name]:
                self.output = replace(self.output, format="table", is_full=name == "full")
            case [".format", "csv" | "json" as name]:
                self.output = replace(self.output, format=name)
            case _:
                raise ImscError(f"{command!r} is not a command. Type .help to see them.")


def commands(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each with the number of its first line, and as soon as its last line has been read."""
    pending: list[str] = []
    start = 1
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith(".") and _is_blank("".join(pending)):
            yield number, line.strip()
            pending, start = [], number + 1
            continue
        pending.append(line)
        if ";" in line:
            *statements, rest = _split("".join(pending))
            for statement in statements:
                yield from _located(statement, start)
                start += statement.count("\n")
            pending = [rest]
    yield from _located("".join(pending), start)


def is_complete(text: str) -> bool:
    """Whether what was typed at the prompt is ready to run."""
    return text.lstrip().startswith(".") or _is_blank(_split(text)[-1])


def _hint(statement: str, error: Exception) -> str:
    """DuckDB refuses most such calls before a macro can say what is wrong with them."""
    found = _NAMED_WITH_EQUALS.search(statement)
    is_unbound = isinstance(error, duckdb.BinderException | duckdb.ConversionException)
    return (
        f"\nAn argument is named with =>, as in {found[1]} => ..." if found and is_unbound else ""
    )


def _located(statement: str, start: int) -> Iterator[tuple[int, str]]:
    if not _is_blank(statement):
        yield start + statement.removesuffix(statement.lstrip()).count("\n"), statement.strip()


def _split(text: str) -> list[str]:
    """At each semicolon that ends a statement. The last piece is what follows them all."""
    encoded = text.encode()  # Tokens are placed in bytes.
    ends = [place for place, _ in duckdb.tokenize(text) if encoded[place : place + 1] == b";"]
    starts = [0, *(end + 1 for end in ends)]
    return [encoded[start:end].decode() for start, end in zip(starts, [*ends, None], strict=True)]


def _is_blank(text: str) -> bool:
    """Whether it holds only space and closed comments, so that a semicolon would come first."""
    ended = f"{text}\n;"
    places = [place for place, kind in duckdb.tokenize(ended) if kind != duckdb.token_type.comment]
    return places == [len(ended.encode()) - 1]
