"""Writes to a stored table, composed as queries so that the table is written once in a run."""

from collections.abc import Sequence
from dataclasses import replace

from imsc_sql.engines.base import Engine
from imsc_sql.engines.spark.warehouse import Listing, Segment, Shelf
from imsc_sql.engines.spark.workspace import Workspace
from imsc_sql.templates import Step, Table

MOST_SEGMENTS = 8
MOST_INLINE_ROWS = 50


class Draft:
    """A stored table as the run will leave it: what stays on disk, and queries for the rest."""

    def __init__(self, engine: Engine, workspace: Workspace, shelf: Shelf, kept: Listing) -> None:
        self._engine = engine
        self._workspace = workspace
        self.shelf = shelf
        self._views: dict[tuple[Segment, ...], str] = {}
        self.kept = kept
        self.pending: list[Table] = []

    def table(self) -> Table:
        """Its rows as they now stand."""
        stored = self._parts(self.kept.segments)
        return self._engine.union([*stored, *self.pending])

    def append(self, rows: Step) -> None:
        if len(self.kept.inline) < MOST_INLINE_ROWS and self._workspace.is_constant(rows.sql):
            spelled = self._engine.rows("spelled", table=rows, columns=self.kept.columns)
            if spelled:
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
        self.kept = Listing(self.kept.columns, staying)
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
            paths = [str(self.shelf.segment(segment.name)) for segment in segments]
            size = sum(segment.bytes for segment in segments)
            self._views[key] = self._workspace.read(paths, self.kept.columns, size)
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
