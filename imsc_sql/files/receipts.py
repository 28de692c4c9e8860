"""Recognises files that come twice. Without keys, their baskets cannot be recognised."""

import hashlib
import os
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from imsc_sql.errors import ImscError, listing, warn
from imsc_sql.files.parts import Part
from imsc_sql.files.plaintext import BLOCK


@dataclass(frozen=True)
class _Receipt:
    """What a model keeps of a file. It is stored as text, where all but the digest is optional."""

    digest: str
    size: int = 0
    place: str = ""
    """A digest of the path."""

    @classmethod
    def parse(cls, text: str) -> "_Receipt":
        digest, *rest = text.split(":")
        return cls(digest, int(rest[0]), rest[1]) if rest else cls(digest)

    def __str__(self) -> str:
        return f"{self.digest}:{self.size}:{self.place}"


def new_parts(parts: Sequence[Part], taken: Collection[str]) -> tuple[list[Part], list[str]]:
    """The files whose baskets the model lacks, and a receipt for each that has any."""
    old = [_Receipt.parse(text) for text in taken]
    digests = {receipt.digest for receipt in old}
    sizes = {receipt.size for receipt in old}
    places = {receipt.place for receipt in old if receipt.place}
    fresh, receipts = [], []
    repeated, overlapping, rewritten = [], [], []
    for part in parts:
        if part.is_empty:
            continue  # A header alone is how every later file starts.
        assert part.contents is not None
        size, name = part.contents.stat().st_size, part.path.name
        starts = _digests(part.contents, {size, *(end for end in sizes if 0 < end < size)})
        receipt = _Receipt(starts[size], size, _place(part))
        if receipt.digest in digests or (0 in sizes and _stored_digest(part) in digests):
            repeated.append(name)
            continue
        heads = [each for each in old if starts.get(each.size) == each.digest]
        if receipt.place and any(head.place == receipt.place for head in heads):
            raise ImscError(
                f"The file {str(part.path)!r} has grown since the model took it in. Its baskets "
                "have no key, so the old ones would be counted twice. Pass it as `source`, in a "
                "glob with any other files of the model, or pass a file of only the new baskets."
            )
        if heads:
            overlapping.append(name)
        elif receipt.place in places:
            rewritten.append(name)
        fresh.append(part)
        receipts.append(str(receipt))

    if repeated:
        warn(
            f"Passed over {listing(repeated, 5)}: the model has taken in the same contents before."
        )
    _warn_of_doubles(overlapping, "it starts with the whole of a file that was taken in before")
    _warn_of_doubles(rewritten, "a file with other contents was taken in from that path before")
    return fresh, receipts


def warn_of_copies(parts: Sequence[Part]) -> None:
    """Such as 'sales (1).csv', from a second download. Partitions may well hold the same rows."""
    files = [
        (part.path.name, part.contents, part.contents.stat().st_size)
        for part in parts
        if part.contents and not part.is_empty and not part.path.partitions
    ]
    sizes = Counter(size for _, _, size in files)
    names: dict[str, str] = {}
    for name, contents, size in files:
        if sizes[size] > 1:
            digest = _digests(contents, [size])[size]
            if digest in names:
                warn(
                    f"The files {names[digest]!r} and {name!r} have the same contents, and both "
                    "are read. If one is a copy, remove it: values, and baskets without a key, "
                    "count twice."
                )
                return
            names[digest] = name


def _warn_of_doubles(names: list[str], reason: str) -> None:
    if names:
        warn(
            f"Added every basket of {listing(names, 5)} as new, though {reason}. Any that both "
            "hold now count twice. If there are such, pass all the data as `source`."
        )


def _place(part: Part) -> str:
    """Empty for a pipe, whose name is the same whatever comes through it."""
    path = part.path
    return "" if path.is_pipe else hashlib.sha256(os.fsencode(path.text)).hexdigest()[:16]


def _stored_digest(part: Part) -> str | None:
    """Of the file before any cleaning, which is what a receipt with no size holds."""
    if part.path.is_pipe or part.path.is_url:
        return None
    path = Path(part.path.text)
    size = path.stat().st_size
    return _digests(path, [size])[size]


def _digests(path: Path, ends: Iterable[int]) -> dict[int, str]:
    """The digest of the file up to each of these ends, in one pass."""
    digest, found = hashlib.sha256(), {}
    with path.open("rb") as file:
        for end in sorted(ends):
            while block := file.read(min(BLOCK, end - file.tell())):
                digest.update(block)
            found[end] = digest.hexdigest()[:32]
    return found
