"""Cuts SQL text into statements and dot commands."""

from collections.abc import Iterable, Iterator

import duckdb


def commands(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each with the number of its first line, and as soon as its last line has been read."""
    pending: list[str] = []
    start = 1
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith(".") and _is_blank("".join(pending)):
            yield number, line.strip()
            pending, start = [], number + 1
            continue
        pending.append(line)
        if ";" in line:
            *statements, rest = _split("".join(pending))
            for statement in statements:
                yield from _located(statement, start)
                start += statement.count("\n")
            pending = [rest]
    yield from _located("".join(pending), start)


def is_complete(text: str) -> bool:
    """Whether what was typed at the prompt is ready to run."""
    return text.lstrip().startswith(".") or _is_blank(_split(text)[-1])


def _located(statement: str, start: int) -> Iterator[tuple[int, str]]:
    if not _is_blank(statement):
        yield start + statement.removesuffix(statement.lstrip()).count("\n"), statement.strip()


def _split(text: str) -> list[str]:
    """At each semicolon that ends a statement. The last piece is what follows them all."""
    encoded = text.encode()  # Tokens are placed in bytes.
    ends = [place for place, _ in duckdb.tokenize(text) if encoded[place : place + 1] == b";"]
    starts = [0, *(end + 1 for end in ends)]
    return [encoded[start:end].decode() for start, end in zip(starts, [*ends, None], strict=True)]


def _is_blank(text: str) -> bool:
    """Whether it holds only space and closed comments, so that a semicolon would come first."""
    ended = f"{text}\n;"
    places = [place for place, kind in duckdb.tokenize(ended) if kind != duckdb.token_type.comment]
    return places == [len(ended.encode()) - 1]
