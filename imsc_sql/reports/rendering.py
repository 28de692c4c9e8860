"""Puts the content, the styles, the scripts and the chart library into one page."""

import re
from importlib.resources import files
from pathlib import Path

from imsc_sql import templates
from imsc_sql.errors import ImscError
from imsc_sql.reports.content import Content, chart_data, finish_time, percent

_PAGE = Path(__file__).parent / "page"
# They run as one module, so each may use what those before it define.
_SCRIPTS = ("text", "charts", "rules", "table", "scatter", "graph", "runs", "main")


def render(content: Content) -> str:
    return templates.render_html(
        _PAGE / "report.html",
        **vars(content),
        data=chart_data(content),
        percent=percent,
        finish_time=finish_time,
        styles=_read("report.css"),
        scripts="\n".join(_read(f"{name}.js") for name in _SCRIPTS),
        chart_library=_chart_library(),
    )


def _read(name: str) -> str:
    return (_PAGE / name).read_text(encoding="utf-8")


def _chart_library() -> str:
    try:
        script = (files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
    except (ImportError, OSError) as error:
        raise ImscError(
            "The report draws its charts with plotly.js, which was not found. "
            "Install it with: pip install plotly"
        ) from error
    # Either of these, even inside a string, would upset the <script> element that holds it.
    return re.sub(r"<(?=/script|!--)", r"\\x3c", script, flags=re.IGNORECASE)
