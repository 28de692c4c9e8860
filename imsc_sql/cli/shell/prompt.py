"""The prompt of `imsc sql` on a terminal."""

import os
from dataclasses import replace
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.filters import Condition
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from pygments.lexers.sql import SqlLexer  # type: ignore[import-untyped]

from imsc_sql.cli.exits import user_errors
from imsc_sql.cli.output import messages
from imsc_sql.cli.shell.completion import Names
from imsc_sql.cli.shell.interpreter import Interpreter, is_complete
from imsc_sql.engines.interrupts import interruptible


def converse(interpreter: Interpreter) -> None:
    """Read and run statements until the user leaves. A failure ends only its statement."""
    interpreter.output = replace(
        interpreter.output, how_to_see_all="`.format full` shows everything."
    )
    prompt: PromptSession[str] = PromptSession(
        "imsc> ",
        multiline=True,
        prompt_continuation=" ...> ",
        history=_history(),
        completer=Names(interpreter.con),
        complete_while_typing=False,
        reserve_space_for_menu=4,
        lexer=PygmentsLexer(SqlLexer),
        key_bindings=_enter_runs_a_whole_statement(),
    )
    messages.say("DuckDB, with maintain() loaded. Type .help for help, and .quit to leave.")
    while not interpreter.has_ended:
        try:
            text = prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        _run(interpreter, text)


def _run(interpreter: Interpreter, text: str) -> None:
    try:
        with interruptible(interpreter.con):
            interpreter.run_script(text.splitlines(keepends=True))
    except KeyboardInterrupt:
        messages.say("Cancelled.")
    except user_errors() as error:
        messages.complain(error)


def _enter_runs_a_whole_statement() -> KeyBindings:
    keys = KeyBindings()

    @Condition
    def is_ready() -> bool:
        layout = get_app().layout
        return not layout.is_searching and is_complete(get_app().current_buffer.text)

    @keys.add("enter", filter=is_ready)
    def run(event: KeyPressEvent) -> None:
        event.current_buffer.validate_and_handle()

    return keys


def _history() -> History:
    try:
        path = Path(os.environ.get("IMSC_HISTORY") or Path.home() / ".imsc_history")
        path.touch(mode=0o600)
    except (OSError, RuntimeError):  # There is no home, or it is read-only.
        return InMemoryHistory()
    return FileHistory(path)
