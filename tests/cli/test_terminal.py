"""What only a real process shows: a terminal, signals and pipes."""

import os
import pty
import select
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.cli.running import imsc, parsed
from tests.pages import environment

pytestmark = pytest.mark.slow

COMMAND = [sys.executable, "-m", "imsc_sql"]
ENDLESS = "select count(*) as basket, 1 as item from range(1e15::bigint) where hash(range) = 1"
PATIENCE = 60


class Terminal:
    def __init__(self, process, screen):
        self.process, self._screen, self._unread = process, screen, b""

    def type(self, keys):
        os.write(self._screen, keys.encode())

    def until(self, text):
        """All that is shown up to the next appearance of this text."""
        while text.encode() not in self._unread:
            assert select.select([self._screen], [], [], PATIENCE)[0], self._unread
            self._unread += os.read(self._screen, 4096)
        shown, _, self._unread = self._unread.partition(text.encode())
        return shown.decode()


@contextmanager
def terminal(*arguments):
    screen, device = pty.openpty()
    settings = {"TERM": "xterm", "COLUMNS": "80", "IMSC_HISTORY": "history"}
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], device)
    env = environment(PROMPT_TOOLKIT_NO_CPR="1", **settings)
    with subprocess.Popen([*COMMAND, *arguments], env=env, **streams) as process:
        try:
            yield Terminal(process, screen)
        finally:
            process.kill()
            os.close(screen)
            os.close(device)


def test_the_prompt_outlives_errors_and_ctrl_c(shop):
    with terminal("sql", "shop.duckdb") as screen:

        def enter(keys):
            screen.until("\x1b[?2004h")  # The prompt has started to read.
            screen.type(keys)

        enter("select 6\r* 7000 as answer;\r")
        screen.until("42000")
        enter("from absent;\r")
        screen.until("Error: ")
        enter(f"{ENDLESS};\r")
        screen.until("working")
        screen.process.send_signal(signal.SIGINT)
        screen.until("Cancelled.")
        enter("from imsc.rules('sales');\r")
        assert "confidence" in screen.until("Not shown: ")
        enter(".quit\r")
        assert screen.process.wait(PATIENCE) == 0
    assert "from absent;" in Path("history").read_text()


def test_a_long_run_shows_progress_and_ctrl_c_keeps_the_old_model(shop):
    endless = ["--source", ENDLESS, "--basket", "basket", "--item", "item"]
    with terminal("maintain", "shop.duckdb", "sales", *endless) as screen:
        screen.until("reading the baskets (1 s)")
        screen.process.send_signal(signal.SIGINT)
        assert "Traceback" not in screen.until("Interrupted.")
        assert screen.process.wait(PATIENCE) == 130
    assert len(parsed("runs shop.duckdb sales")) == 1
    imsc("verify shop.duckdb sales")


def test_a_closed_pipe_ends_the_output_and_not_the_work():
    script = "from range(100000); create table done as select 1 as n"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [*COMMAND, "sql", "new.duckdb", "--format", "csv", "-c", script]
    with subprocess.Popen(command, env=environment(), **pipes) as process:
        assert process.stdout.readline() == b"range\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait(PATIENCE)) == (b"", 0)
    assert parsed("sql new.duckdb -c 'from done'") == [{"n": 1}]
