"""The report as one file with its scripts and chart library, written whole or not at all."""

import os
import re
from importlib.resources import files
from pathlib import Path

from imsc_sql import templates
from imsc_sql.errors import ImscError
from imsc_sql.replacement import replacing
from imsc_sql.reports import content as wording
from imsc_sql.reports.content import Content
from imsc_sql.reports.findings import LEAST_BASKETS

_PAGE = Path(__file__).parent / "page"
# They run as one module, so each may use what those before it define.
_SCRIPTS = ("text", "charts", "rules", "table", "scatter", "graph", "runs", "main")


def destination(path: object) -> Path:
    """Check the path before any work is done."""
    if not isinstance(path, str | os.PathLike) or not str(path) or "\0" in str(path):
        raise ImscError(f"The report's path must name a file, such as 'report.html', not {path!r}.")
    target = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's own raises on '~draft.html')
    try:
        if target.is_dir():
            raise ImscError(f"{str(target)!r} is a folder. Name a file in it, such as report.html.")
        if not target.parent.is_dir():
            raise ImscError(
                f"There is no folder {str(target.parent)!r} to write the report in. "
                "Create it, or choose another path."
            )
        if target.exists() and not _is_replaceable(target):
            raise ImscError(
                f"{str(target)!r} exists and is not an HTML file, so the report will not replace "
                "it. Choose another path, such as report.html."
            )
    except OSError as error:
        raise _unwritable(target, error) from error
    return target


def save(content: Content, target: Path) -> None:
    page = _render(content)
    try:
        with replacing(target) as draft:
            draft.write_text(page, encoding="utf-8")
    except OSError as error:
        raise _unwritable(target, error) from error


def _render(content: Content) -> str:
    return templates.render_html(
        _PAGE / "report.html",
        **vars(content),
        data=wording.chart_data(content),
        least_baskets=LEAST_BASKETS,
        amount=wording.amount,
        day_in_words=wording.day_in_words,
        finish_time=wording.finish_time,
        label=wording.label,
        percent=wording.percent,
        rounded_percent=wording.rounded_percent,
        styles=_read("report.css"),
        scripts="\n".join(_read(f"{name}.js") for name in _SCRIPTS),
        chart_library=_chart_library(),
    )


def _read(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def _chart_library() -> str:
    try:
        script = (files("xstatic.pkg.d3") / "data" / "d3.js").read_text(encoding="utf-8")
    except (ImportError, OSError) as error:
        raise ImscError(
            "The report draws its charts with D3, which was not found. "
            "Install it with: pip install XStatic-D3"
        ) from error
    # Either of these, even inside a string, would upset the <script> element that holds it.
    return re.sub(r"<(?=/script|!--)", r"\\x3c", script, flags=re.IGNORECASE)


def _is_replaceable(existing: Path) -> bool:
    """A slip in the order of arguments must not cost the user their database."""
    if not existing.is_file():
        return False
    if existing.suffix.lower() in {".html", ".htm"}:
        return True
    with existing.open("rb") as file:
        return file.read(15).lower() in {b"", b"<!doctype html>"}


def _unwritable(target: Path, error: OSError) -> ImscError:
    return ImscError(
        f"The report could not be written to {str(target)!r}: {error.strerror or error}. Nothing "
        "there was changed. Check the folder's permissions and free space, or choose another path."
    )
