"""Lets Ctrl-C reach a run that was called from SQL.

DuckDB mostly calls the function on one of its own threads. Python delivers signals to the main
thread alone, and interrupting the caller's statement does not touch the run's cursor. Only
faulthandler can hook a signal from another thread: it writes to a pipe, and passes the signal on.
"""

import faulthandler
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

# Time for the main thread to take the signal, so that it reports an interrupt and not a failure.
_GRACE_SECONDS = 0.2
_REPEAT_SECONDS = 0.01

# faulthandler holds one hook for each signal.
_hook = threading.Lock()


@contextmanager
def on_ctrl_c(interrupt: Callable[[], object]) -> Iterator[None]:
    """After Ctrl-C, call `interrupt` until the block ends: between statements it has no effect."""
    with ExitStack() as cleanup:
        is_default = signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if sys.platform != "win32" and is_default and _hook.acquire(blocking=False):
            cleanup.callback(_hook.release)
            reader, writer = os.pipe()
            os.set_blocking(writer, False)
            has_ended = threading.Event()

            def watch() -> None:
                if os.read(reader, 1) and not has_ended.wait(_GRACE_SECONDS):
                    while not has_ended.wait(_REPEAT_SECONDS):
                        interrupt()

            watcher = threading.Thread(target=watch, daemon=True)
            watcher.start()
            cleanup.callback(os.close, reader)
            cleanup.callback(watcher.join)
            cleanup.callback(os.close, writer)
            cleanup.callback(has_ended.set)
            faulthandler.register(signal.SIGINT, writer, all_threads=False, chain=True)
            cleanup.callback(faulthandler.unregister, signal.SIGINT)
        yield
