"""Has DuckDB read grids. Python parses only those that readers of CSV would disagree on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from imsc_sql import printed
from imsc_sql.engines import Engine
from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.files.copies import Copies
from imsc_sql.files.grids import SPACE, Grid
from imsc_sql.files.headers import (
    Cells,
    Shape,
    UnclearShapeError,
    find_shape,
    shape_like,
)
from imsc_sql.files.locations import Location, as_glob
from imsc_sql.files.parts import Part, missing_partitions, with_partitions
from imsc_sql.files.plaintext import blocks, row_limit
from imsc_sql.settings import Settings
from imsc_sql.templates import Table
from imsc_sql.vocabulary import header_of

_UNIT = "\x1f"
"""Divides the items of a basket in a cleaned copy."""
_MOST_TRIMMED_COLUMNS = 40
"""Planning a trim of each of a thousand columns takes far longer than reading them."""
_ITEM_NAME = re.compile(rb"^@ITEM=([^=\n]+)=([^\r\n]*)", re.MULTILINE)


@dataclass(frozen=True)
class _Form:
    """All that one scan needs to know, so that files which agree in it are read together."""

    names: tuple[str, ...]
    delimiter: str
    skip: int
    skipped: tuple[Cells, ...]
    is_copy: bool = False
    row_limit: int | None = None

    @property
    def is_trimmed_in_sql(self) -> bool:
        return not self.is_copy and len(self.names) <= _MOST_TRIMMED_COLUMNS


@dataclass(frozen=True)
class Scans:
    parts: list[Part]
    tables: list[Table]
    """The same rows as the parts, in fewer scans."""
    is_bare: bool = False


def read_grids(engine: Engine, grids: Sequence[Grid], settings: Settings, copies: Copies) -> Scans:
    shapes = _shapes(grids, settings)
    pairs = list(zip(grids, shapes, strict=True))
    bare = [grid for grid, shape in pairs if shape.names is None]
    if not bare:
        return _read_tables(engine, pairs, copies)
    if len(bare) < len(grids):
        headed = next(grid for grid in grids if grid not in bare)
        raise ImscError(
            f"The files differ in layout: {headed.title} has columns, but {bare[0].title} has a "
            "basket on each line. Mend one, or narrow the glob."
        )
    parts = [
        Part(
            grid.path,
            grid.original or grid.text,
            _basket_lines(engine, replace(grid, skip=shape.skip), shape, settings, copies),
            ["items"],
        )
        for grid, shape in pairs
    ]
    return Scans(parts, [part.table for part in parts], is_bare=True)


def _shapes(grids: Sequence[Grid], settings: Settings) -> list[Shape]:
    shapes: dict[Location, Shape] = {}
    headers: dict[frozenset[str], Shape] = {}
    doubts = []
    # The largest go first, as they have the most to judge by: a quiet day has only a header.
    for grid in sorted(grids, key=lambda grid: -len(grid.head)):
        try:
            shape = shapes[grid.path] = shape_like(grid, headers) or find_shape(grid, settings)
        except UnclearShapeError as doubt:
            doubts.append(doubt)
        else:
            if shape.names:
                headers.setdefault(header_of(shape.names), shape)
    if doubts and (headers or not shapes):
        raise doubts[0]
    _warn_of_margins({str(path): shape for path, shape in shapes.items()})
    return [shapes.get(grid.path, Shape(skip=grid.skip)) for grid in grids]


def _warn_of_margins(shapes: dict[str, Shape]) -> None:
    """Once for each kind, as the files of a glob are mostly alike."""
    if titled := [(path, shape.title) for path, shape in shapes.items() if shape.title]:
        path, title = titled[0]
        warn(f"Passed over what stands above the header of {path!r}: {title!r}.")
    if skipped := [(path, shape.skipped) for path, shape in shapes.items() if shape.skipped]:
        path, rows = skipped[0]
        others = f", and such rows in {len(skipped) - 1:,} more" if skipped[1:] else ""
        warn(f"Passed over units or totals in the file {path!r}{others}: {_shown(rows)}.")
    if doubtful := [(path, shape.doubtful) for path, shape in shapes.items() if shape.doubtful]:
        path, rows = doubtful[0]
        warn(
            f"Took {_shown(rows)} in the file {path!r} as data. If it holds units or totals, or "
            "describes the columns, remove it and any like it, or pass a frame without them: in "
            "pandas, skiprows=[1, 2] drops two rows under the header. Pass `skip_rows` only if it "
            "is the header itself, and what stands above it is a title."
        )


def _shown(rows: Sequence[Cells]) -> str:
    return listing(",".join(row[:10]) for row in rows)


def _read_tables(engine: Engine, pairs: list[tuple[Grid, Shape]], copies: Copies) -> Scans:
    def table(form: _Form, paths: list[Path], partitions: dict[str, str | None]) -> Table:
        rows = engine.step("files/table", form=form, paths=list(map(as_glob, paths)))
        return with_partitions(engine, rows, partitions)

    parts = []
    groups: dict[_Form, dict[Path, Grid]] = {}
    scans: dict[tuple[_Form, tuple[tuple[str, str | None], ...]], list[Path]] = {}
    for grid, shape in pairs:
        form = _Form(tuple(shape.names or ()), grid.delimiter, shape.skip, shape.skipped)
        path = grid.text
        if not grid.is_regular() or (not form.is_trimmed_in_sql and grid.may_be_padded()):
            form = replace(form, delimiter=",", skip=0, is_copy=True)
            path = copies.write_csv(cells for line, cells in grid.rows() if line > shape.skip)
        form = replace(form, row_limit=row_limit(path, form.is_copy))
        body = groups.setdefault(form, {})[path] = replace(grid, skip=shape.skip)
        names = list(form.names)
        partitions = missing_partitions(grid.path, names)
        scans.setdefault((form, tuple(partitions.items())), []).append(path)
        rows = table(form, [path], partitions)
        contents = grid.original or grid.text
        parts.append(Part(grid.path, contents, rows, names, shape.is_empty, partitions, body=body))
    for form, members in groups.items():
        paths = list(map(as_glob, members))
        overlong, repeats = engine.row("files/oddities", form=form, paths=paths)
        if overlong:
            _refuse_overlong(list(members.values()), len(form.names))
        if repeats:
            warn(f"Passed over the header where it is repeated among the rows ({repeats:,} times).")
    return Scans(parts, [table(form, paths, dict(pairs)) for (form, pairs), paths in scans.items()])


def _refuse_overlong(grids: list[Grid], width: int) -> None:
    for grid in grids:
        for line, cells in grid.rows():
            if any(cells[width:]):
                raise ImscError(
                    f"Line {line} of {grid.title} has {len(cells)} cells, but its header has "
                    f"{width}. Put quotes around a value that holds {grid.delimiter!r}, or pass "
                    "the right `delimiter` or `skip_rows`."
                )


def _basket_lines(
    engine: Engine, grid: Grid, shape: Shape, settings: Settings, copies: Copies
) -> Table:
    is_spaced = grid.delimiter == SPACE
    labels = _item_names(grid) if is_spaced else {}
    path, delimiter, skip = grid.text, grid.delimiter, grid.skip
    separator = _separator_within(grid, settings)
    is_marked = grid.has_spmf_marks
    has_quotes = not labels and not is_marked and grid.has_quotes()
    is_copy = bool(has_quotes or separator or shape.has_row_numbers)
    if is_copy:
        baskets = (_UNIT.join(cells[shape.has_row_numbers :]) for _, cells in grid.rows())
        path = copies.write_csv([basket.replace(separator or _UNIT, _UNIT)] for basket in baskets)
        delimiter, skip = _UNIT, 0
    return engine.step(
        "files/basket_lines",
        path=as_glob(path),
        delimiter=delimiter,
        skip=skip,
        is_copy=is_copy,
        row_limit=row_limit(path, is_copy),
        labels=labels,
        has_spmf_marks=is_marked,
    )


def _separator_within(grid: Grid, settings: Settings) -> str | None:
    """Some programs put each whole line in quotes, which makes it one cell."""
    cells = [row[0] for _, row in grid.head if not any(row[1:])]
    if len(cells) < len(grid.head):
        return None
    if settings.separator:
        return settings.separator if any(settings.separator in cell for cell in cells) else None
    printed.warn_of_separators(cells, f"The file {str(grid.path)!r}")
    return None


def _item_names(grid: Grid) -> dict[str, str]:
    """SPMF names its numbered items in lines such as @ITEM=7=bread."""
    with grid.text.open("rb") as file:
        found = [
            pair for block in blocks(file) if b"@" in block for pair in _ITEM_NAME.findall(block)
        ]
    return {code.decode().strip(): name.decode().strip() for code, name in found if name.strip()}
