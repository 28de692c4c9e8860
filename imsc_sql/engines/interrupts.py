"""Makes Ctrl-C stop a DuckDB statement."""

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol


class _Connection(Protocol):
    def interrupt(self) -> None: ...


@contextmanager
def interruptible(con: _Connection) -> Iterator[None]:
    """Ctrl-C cancels the connection's statement at once, and comes out as KeyboardInterrupt.

    Left to itself, DuckDB misses Ctrl-C during a long task, or raises an error of its own.
    Python's signal handlers wait for the statement, so a thread watches for the signal instead.
    """
    raises_on_ctrl_c = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if threading.current_thread() is not threading.main_thread() or not raises_on_ctrl_c:
        yield
        return
    was_pressed = threading.Event()
    signals, wakeup = socket.socketpair()
    wakeup.setblocking(False)
    previous = signal.set_wakeup_fd(wakeup.fileno())

    def watch() -> None:
        with signals:
            while received := signals.recv(1):
                if received[0] == signal.SIGINT:
                    was_pressed.set()
                    con.interrupt()
                if previous != -1:
                    with suppress(OSError):  # An event loop may be waiting for its own signals.
                        os.write(previous, received)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        try:
            yield
        finally:
            signal.set_wakeup_fd(previous)
            wakeup.close()
            watcher.join()
    except Exception as error:
        if was_pressed.is_set():
            raise KeyboardInterrupt from error
        raise
