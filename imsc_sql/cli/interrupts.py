"""Makes Ctrl-C stop a DuckDB statement."""

import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb


@contextmanager
def interruptible(con: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """Ctrl-C cancels the connection's statement at once, and comes out as KeyboardInterrupt.

    Left to itself, DuckDB misses Ctrl-C while it fetches, and otherwise raises errors of its own.
    Python's signal handlers wait for the statement, so a thread watches for the signal instead.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    was_pressed = threading.Event()
    signals, wakeup = socket.socketpair()

    def watch() -> None:
        with signals:
            while received := signals.recv(1):
                if received[0] == signal.SIGINT:
                    was_pressed.set()
                    con.interrupt()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    wakeup.setblocking(False)
    previous = signal.set_wakeup_fd(wakeup.fileno())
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
