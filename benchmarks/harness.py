"""What every benchmark shares: a clock, a process of one's own, Quest data and a table."""

import multiprocessing
import os
import platform
import re
import resource
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib import metadata
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import duckdb

import imsc_sql

T = TypeVar("T")

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "imsc_sql"


class BenchmarkError(Exception):
    """A measurement that cannot be trusted, or could not be made."""


class KilledError(BenchmarkError):
    def __init__(self, exit_code: int | None) -> None:
        super().__init__(f"a contestant's process ended with code {exit_code}")
        self.exit_code = exit_code


def timed(work: Callable[..., T], /, *arguments: Any, **keywords: Any) -> tuple[float, T]:
    """The seconds that a call takes, and its result."""
    started = time.perf_counter()
    result = work(*arguments, **keywords)
    return time.perf_counter() - started, result


def wants_repeat(seconds_so_far: Sequence[float], most: int) -> bool:
    """One rule for everyone: short work is repeated, and its best time counts."""
    return len(seconds_so_far) < most and sum(seconds_so_far) < 2


def isolated(work: Callable[..., T], /, *arguments: Any, release: Path | None = None) -> T:
    """Call a function in a new process, so that its memory and caches are its own.

    There, `import imsc_sql` finds the checkout `release`, if one is given.
    """
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(sender, work, arguments), daemon=True)
    with _first_on_path(release):
        process.start()
        sender.close()
        try:
            result, error = receiver.recv()
        except EOFError:
            process.join()
            raise KilledError(process.exitcode) from None
        process.join()
    if error:
        raise BenchmarkError(error)
    return result


@contextmanager
def _first_on_path(release: Path | None) -> Iterator[None]:
    """By links to the product alone, as a checkout has a package `benchmarks` of its own."""
    with TemporaryDirectory() as folder:
        for part in ("imsc_sql", "sql") if release else ():
            Path(folder, part).symlink_to(release.resolve() / part)
        sys.path.insert(0, folder)
        try:
            yield
        finally:
            sys.path.remove(folder)


def _answer(sender: Connection, work: Callable[..., object], arguments: Sequence[object]) -> None:
    os.dup2(2, 1)  # DuckDB draws its progress bar on standard output, which is for results.
    try:
        sender.send((work(*arguments), None))
    except (imsc_sql.ImscError, BenchmarkError) as error:
        sender.send((None, str(error)))


def peak_memory() -> int:
    """The most bytes that this process has held."""
    # On Linux, getrusage would count the memory of the parent process too.
    if peak := _kernel_fact("self/status", "VmHWM"):
        return int(peak.split()[0]) * 1024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def cached_parquet(path: Path, rows: Callable[[Any], Any]) -> Path:
    """Write the relation that `rows` makes on a connection, unless the file is already there."""
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(f".{os.getpid()}.part")
        with duckdb.connect() as con:
            rows(con).write_parquet(str(unfinished))
        unfinished.replace(path)
    return path


def quest_file(baskets: int, cache: Path = CACHE) -> Path:
    """T10.I4 baskets of 1,000 items, as a Parquet file of (basket, item) in that order."""
    path = cache / f"quest-{baskets}-{_quest_edition():08x}.parquet"
    return cached_parquet(path, lambda con: imsc_sql.generate(con, baskets))


@cache
def _quest_edition() -> int:
    """A checksum of a sample, so that a file is made again if the generator's output changes."""
    with duckdb.connect() as con:
        return zlib.crc32(repr(imsc_sql.generate(con, 100).fetchall()).encode())


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def machine(*packages: str) -> str:
    """The hardware, and the versions of the product, DuckDB and these packages."""
    processor = _kernel_fact("cpuinfo", "model name") or platform.processor() or platform.machine()
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    versions = [f"Python {platform.python_version()}"]
    for package in ("imsc-sql", "duckdb", *packages):
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    return (
        f"{processor}, {cores} cores, {memory / 2**30:.0f} GiB, {platform.system()}. "
        f"{', '.join(versions)}."
    )


def _kernel_fact(file: str, name: str) -> str | None:
    path = Path("/proc", file)
    found = path.exists() and re.search(rf"^{name}\s*:\s*(.+)", path.read_text(), re.MULTILINE)
    return found[1] if found else None
