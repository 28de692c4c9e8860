"""Writes to a stored table, composed as queries so that the table is written once in a run."""

import re
from collections.abc import Sequence
from dataclasses import replace

from imsc_sql.engines.base import Engine
from imsc_sql.engines.spark.statements import Statements
from imsc_sql.engines.spark.storage import PREFIX
from imsc_sql.engines.spark.versions import Segment, TableFiles
from imsc_sql.templates import Step, Table

MOST_SEGMENTS = 8
MOST_INLINE_ROWS = 50

_SURVIVES_AS_TEXT = re.compile(r"STRING|BOOLEAN|\w*INT|DOUBLE|DECIMAL.*|DATE|TIMESTAMP_NTZ")


class StoredTable:
    """A stored table as the run will leave it: what stays on disk, and queries for the rest."""

    def __init__(
        self, engine: Engine, statements: Statements, folder: str, kept: TableFiles
    ) -> None:
        self._engine, self._statements = engine, statements
        self.folder = folder
        """Where its segments are, as a pattern for Spark."""
        self.kept = kept
        self.pending: list[Table] = []
        self._views: dict[tuple[Segment, ...], str] = {}

    def table(self) -> Table:
        """Its rows as they now stand."""
        stored = self._parts(self.kept.segments)
        return self._engine.union([*stored, *self.pending])

    def append(self, rows: Step) -> None:
        columns, room = self.kept.columns, MOST_INLINE_ROWS - len(self.kept.inline)
        is_constant = not self._statements.input_sizes(rows.sql)
        if is_constant and all(_SURVIVES_AS_TEXT.fullmatch(column.type) for column in columns):
            spelled = self._engine.rows("spelled", table=rows, columns=columns, most=room + 1)
            if 0 < len(spelled) <= room:
                self.kept = replace(self.kept, inline=[*self.kept.inline, *map(list, spelled)])
                return
        self.pending.append(rows)

    def update(self, rows: Table, key: str, changed: Sequence[str]) -> None:
        columns = [column.name for column in self.kept.columns]
        table = self._take(self.kept.segments)
        self.pending = [
            self._engine.step(
                "updated", table=table, columns=columns, rows=rows, key=key, changed=changed
            )
        ]

    def delete(self, rows: Table, keys: Sequence[str]) -> None:
        hit = self._segments_hit(rows, keys)
        if hit or self.kept.inline or self.pending:
            table = self._take(hit)
            self.pending = [self._engine.step("remaining", table=table, rows=rows, keys=keys)]

    def unwritten(self) -> Step | None:
        """The rows of the one new segment, which may take in older ones."""
        if not self.pending:
            return None
        return self._engine.select(self._take(_to_compact(self.kept.segments)))

    def _segments_hit(self, rows: Table, keys: Sequence[str]) -> list[Segment]:
        segments = self.kept.segments
        if not segments:
            return []
        views = [self._view([segment]) for segment in segments]
        places = self._engine.rows("segments_hit", segments=views, rows=rows, keys=keys)
        return [segments[place] for (place,) in sorted(places)]

    def _take(self, segments: Sequence[Segment]) -> Table:
        """These segments, the inline rows and the pending ones, all to be written anew."""
        table = self._engine.union([*self._parts(segments), *self.pending])
        staying = [segment for segment in self.kept.segments if segment not in segments]
        self.kept = TableFiles(self.kept.columns, staying)
        return table

    def _parts(self, segments: Sequence[Segment]) -> list[Table]:
        parts: list[Table] = [self._view(segments)] if segments else []
        if self.kept.inline:
            parts.append(
                self._engine.step("inline", rows=self.kept.inline, columns=self.kept.columns)
            )
        return parts

    def _view(self, segments: Sequence[Segment]) -> str:
        key = tuple(segments)
        if key not in self._views:
            # Removing a segment of format 1 may leave its folder, which must not read as no rows.
            patterns = [
                f"{self.folder}/{segment.name}{'' if PREFIX in segment.name else '/*.parquet'}"
                for segment in segments
            ]
            size = sum(segment.bytes for segment in segments)
            self._views[key] = self._statements.name_files(patterns, self.kept.columns, size)
        return self._views[key]


def _to_compact(segments: Sequence[Segment]) -> list[Segment]:
    """The newest segments, once there are too many, back to one that dwarfs them.

    So a row is rewritten only a few times in its life, however long the model is kept.
    """
    if len(segments) < MOST_SEGMENTS:
        return []
    *older, newest = segments
    merged = [newest]
    while older and older[-1].bytes <= 2 * sum(segment.bytes for segment in merged):
        merged.append(older.pop())
    return merged
