"""Runs the statements and dot commands of `imsc sql`."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, replace

import duckdb

import imsc_sql
from imsc_sql.cli import messages, scripts
from imsc_sql.cli.destinations import write_lines
from imsc_sql.cli.escaping import visible
from imsc_sql.cli.output import Output
from imsc_sql.cli.results import Records
from imsc_sql.engines import engine_for
from imsc_sql.engines.base import trace
from imsc_sql.errors import ImscError

HELP = """\
End a statement with a semicolon. Ctrl-C cancels one.
  call maintain('sales', basket => 'order_id', item => 'product', min_support => 0.01);
  from imsc.rules('sales', min_confidence => 0.5) where lift > 2;

.tables        List the tables and views
.models        List the models
.format NAME   Print results as table, full (a table that is never cut), csv or json
.help          Show this
.quit          Leave, as does Ctrl-D"""

# How DuckDB answers a statement that is not a query.
_ACKNOWLEDGEMENTS = (["Count"], ["Success"])


@dataclass
class Session:
    con: duckdb.DuckDBPyConnection
    output: Output
    has_ended: bool = False

    def run_script(self, lines: Iterable[str], name: str | None = None) -> None:
        """Stop at the first error, which gives its line if the script has a name."""
        for number, command in scripts.commands(lines):
            try:
                self._run(command)
            except (duckdb.Error, ImscError) as error:
                place = f"{name}, line {number}: " if name else ""
                raise ImscError(f"{place}{error}") from error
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
