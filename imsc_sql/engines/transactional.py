"""What engines with transactions share: temporary tables, and writes in place."""

from collections.abc import Sequence
from secrets import token_hex

from imsc_sql.engines.base import Engine
from imsc_sql.templates import Step, Table


class TransactionalEngine(Engine):
    def __init__(self) -> None:
        self._scratch_prefix = f"imsc_scratch_{token_hex(4)}"
        self._scratch_tables: list[str] = []
        self._counts: dict[Table, int] = {}
        self._has_written = False

    def materialize(self, step: Step) -> Table:
        name = f"{self._scratch_prefix}_{len(self._scratch_tables)}"
        made = self.execute(step.wrapped(self._scratch_statement(name, step.sql)))
        self._scratch_tables.append(name)
        if made:  # An engine may say how many rows it wrote.
            self._counts[name] = made[0][0]
        return name

    def _scratch_statement(self, name: str, query: str) -> str:
        return f"create temporary table {name} as\n{query}"

    def count(self, table: Table) -> int:
        return self._counts[table] if table in self._counts else super().count(table)

    def append(self, name: str, rows: Step) -> None:
        self.define(rows.wrapped(f"insert into {self.stored(name)}\n{rows}"))

    def update(self, name: str, rows: Table, key: str, columns: Sequence[str]) -> None:
        values = ", ".join(f"{column} = given.{column}" for column in columns)
        self._write(
            "update",
            f"update {self.stored(name)} as stored set {values}\n"
            f"from {rows} as given where stored.{key} = given.{key}",
        )

    def delete(self, name: str, rows: Table, keys: Sequence[str]) -> None:
        same_key = " and ".join(f"stored.{key} = given.{key}" for key in keys)
        self._write(
            "delete",
            f"delete from {self.stored(name)} as stored\nusing {rows} as given where {same_key}",
        )

    def drop(self, name: str) -> None:
        self._write("drop", f"drop table if exists {self.stored(name)}")

    def define(self, statement: Step) -> None:
        self._has_written = True
        self.execute(statement)

    def _write(self, name: str, sql: str) -> None:
        self.define(Step(name, sql))

    def _command(self, sql: str) -> None:
        self.execute(Step(sql.partition(" ")[0], sql))
