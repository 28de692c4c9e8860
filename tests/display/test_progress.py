"""Progress is for someone who watches, and never for a log or a pipe."""

import io
import logging
import sys

import pytest

import imsc_sql
from tests.pages import environment

SUMMARY = "Read 2 baskets and 2 items in the basket layout"


class Terminal(io.StringIO):
    def isatty(self):
        return True


def mine():
    imsc_sql.mine([["a"], ["b"]], min_count=1, max_size=1)


def test_a_pipe_gets_nothing(capfd):
    mine()
    assert capfd.readouterr() == ("", "")


def test_a_terminal_gets_the_summary_and_the_log_does_not(monkeypatch, caplog):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    mine()
    assert terminal.getvalue().count(SUMMARY) == 1
    assert caplog.records == []
    logger = logging.getLogger("imsc_sql.progress")
    assert (logger.level, logger.filters) == (logging.NOTSET, [])


@pytest.mark.parametrize("level", [logging.INFO, logging.WARNING])
def test_a_level_of_the_users_turns_the_display_off(monkeypatch, caplog, level):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with caplog.at_level(level, "imsc_sql.progress"):
        mine()
    assert terminal.getvalue() == ""
    assert (SUMMARY in caplog.text) == (level == logging.INFO)


@pytest.mark.slow
def test_a_notebook_shows_the_step_then_the_summary_then_html(tmp_path):
    manager = pytest.importorskip("jupyter_client.manager")
    cell = """
import time, imsc_sql
def baskets():
    time.sleep(1.5)
    yield from [["a"], ["b"]]
imsc_sql.mine(baskets(), min_count=1).itemsets()
"""
    messages = []
    with manager.run_kernel(env=environment(IPYTHONDIR=str(tmp_path)), cwd=tmp_path) as kernel:
        reply = kernel.execute_interactive(cell, output_hook=messages.append, timeout=120)
    assert reply["content"]["status"] == "ok", reply["content"]["evalue"]
    shown = [each["content"]["data"] for each in messages if "data" in each["content"]]
    *steps, cleared, summary, result = shown
    assert any(step["text/plain"].startswith("reading the baskets (") for step in steps)
    assert cleared["text/plain"] == ""
    assert summary["text/plain"].startswith(SUMMARY)
    assert ">{a}</td>" in result["text/html"]
