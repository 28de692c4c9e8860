"""Shows what `imsc_sql.progress` logs to someone who is watching a terminal or a notebook."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from imsc_sql.display.escapes import visible

_LOGGER = logging.getLogger("imsc_sql.progress")
_QUICK_SECONDS = 0.5
"""Work that is done by then shows no step."""

Line = Callable[[], str]
"""Gives what to show now: nothing, or the step and the time so far."""


def by_default() -> AbstractContextManager[None]:
    """For a call from Python. A program that has set up logging for it is left to that."""
    is_logged = _LOGGER.isEnabledFor(logging.INFO)
    has_level = _LOGGER.level or logging.getLogger("imsc_sql").level
    if is_logged or has_level or threading.current_thread() is not threading.main_thread():
        return nullcontext()
    if _is_notebook():
        return _following(_in_notebook, _tell_notebook)
    if _is_terminal():
        return _following(_in_terminal, lambda summary: print(summary, file=sys.stderr))
    return nullcontext()


def on_standard_error(tell: Callable[[str], None]) -> AbstractContextManager[None]:
    """For the shell. Steps are shown only on a terminal, but `tell` always gets a summary."""
    return _following(_in_terminal if _is_terminal() else lambda _: nullcontext(), tell)


@contextmanager
def listening(name: str, listener: Callable[[logging.LogRecord], None]) -> Iterator[None]:
    """Hear all that a logger is told, while its handlers get no more than they did."""
    logger = logging.getLogger(name)
    level, least = logger.level, logger.getEffectiveLevel()

    def overhear(record: logging.LogRecord) -> bool:
        listener(record)
        return record.levelno >= least

    logger.addFilter(overhear)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeFilter(overhear)


@contextmanager
def _following(
    show: Callable[[Line], AbstractContextManager[object]], tell: Callable[[str], None]
) -> Iterator[None]:
    """The steps leave no mark. A summary stays, and is told only if the work ends well."""
    started, steps = time.monotonic(), ["working"]
    summaries: dict[str, None] = {}  # Work that is tried again logs its summary again.

    def hear(record: logging.LogRecord) -> None:
        if getattr(record, "is_summary", False):
            summaries[visible(record.getMessage())] = None
        else:
            steps.append(visible(record.getMessage()))

    def line() -> str:
        seconds = time.monotonic() - started
        return f"{steps[-1]} ({seconds:.0f} s)" if seconds > _QUICK_SECONDS else ""

    with listening(_LOGGER.name, hear), show(line):
        yield
    for summary in summaries:
        tell(summary)


def _is_terminal() -> bool:
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):  # A service may have none, or have closed it.
        return False


def _in_terminal(line: Line) -> AbstractContextManager[object]:
    from rich.console import Console, RenderableType
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    console = Console(stderr=True, soft_wrap=True)
    spinner = Spinner("line" if console.options.ascii_only else "dots")

    def frame() -> RenderableType:
        spinner.update(text=Text(text := line()))
        return spinner if text else ""

    return Live(get_renderable=frame, console=console, transient=True, redirect_stdout=False)


def _is_notebook() -> bool:
    """Never imports IPython: where there is a notebook, it is loaded already."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextmanager
def _in_notebook(line: Line) -> Iterator[None]:
    has_ended = threading.Event()

    def keep_up() -> None:
        output = None
        while not has_ended.wait(_QUICK_SECONDS):
            if output:
                output.update({"text/plain": line()}, raw=True)
            else:
                output = _tell_notebook(line(), display_id=True)
        if output:
            output.update({"text/plain": "", "text/html": ""}, raw=True)

    clock = threading.Thread(target=keep_up, daemon=True)
    clock.start()
    try:
        yield
    finally:
        has_ended.set()
        clock.join()


def _tell_notebook(text: str, **details: Any) -> Any:
    from IPython.display import display

    return display({"text/plain": text}, raw=True, **details)
