"""The other miners, each with its fastest way from the table `sales` to its itemsets.

Two Arrow columns, cut into baskets by numpy, beat list() in SQL, ORDER BY, fetchnumpy and fetchall,
each by twice or more. A peer's clock stops when it has its itemsets in its own form.
"""

import gc
import signal
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from itertools import chain, combinations, pairwise
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from benchmarks.data import Digest, digest, least_count, tiny_database
from benchmarks.harness import peak_memory, timed, wants_repeat

Itemsets = Iterable[tuple[Iterable[int], int]]

_SMALL_CODE = 100_000


@dataclass(frozen=True)
class Baskets:
    """Compressed sparse rows: basket n holds labels[codes[bounds[n]:bounds[n + 1]]]."""

    bounds: Any
    codes: Any
    labels: Any

    @classmethod
    def read(cls, con: Any) -> "Baskets":
        import pandas as pd

        columns = con.sql("select basket, item from sales").to_arrow_table().columns
        keys, items = (column.to_numpy() for column in columns)
        bounds = np.concatenate([[0], np.flatnonzero(keys[1:] != keys[:-1]) + 1, [len(keys)]])
        # Peers are trusted to know that a basket's rows lie together, as in all these tables.
        if (largest := items.max()) < _SMALL_CODE:
            return cls(bounds, items, np.arange(largest + 1))
        return cls(bounds, *pd.factorize(items))

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def without_rare_items(self, min_count: int) -> "Baskets":
        """Where many rows have rare items, this takes up to a third off a peer's time."""
        counts = np.bincount(self.codes)
        is_frequent = counts >= min_count
        if 20 * counts[~is_frequent].sum() < len(self.codes):
            return self  # The copy would cost more than it saves.
        is_kept = is_frequent[self.codes]
        bounds = np.concatenate([[0], np.cumsum(is_kept)])[self.bounds]
        new_codes = np.cumsum(is_frequent) - 1
        return Baskets(bounds, new_codes[self.codes[is_kept]], self.labels[is_frequent])

    def matrix(self) -> Any:
        from scipy.sparse import csr_matrix

        cells = np.ones(len(self.codes), bool), np.require(self.codes, requirements="W")
        return csr_matrix((*cells, self.bounds), shape=(len(self), len(self.labels)))

    def support(self, min_count: int) -> float:
        """For peers that take a float: halfway between two counts, rounding cannot matter."""
        return (min_count - 0.5) / len(self)


@dataclass(frozen=True)
class Entry:
    """A peer with its input made ready."""

    mine: Callable[[], Any]
    decode: Callable[[Any], Itemsets]
    """Only for the check of equality, and so outside the clock."""


def _pyfim(algorithm: str, baskets: Baskets, min_count: int) -> Entry:
    miner = getattr(import_module("fim"), algorithm)
    # Sharing one Python object for each item is quicker than making one for each row.
    items = baskets.labels.astype(object)[baskets.codes].tolist()
    lists = [items[start:end] for start, end in pairwise(baskets.bounds.tolist())]

    def decode(found: Itemsets) -> Itemsets:
        # pyfim leaves out the itemsets that are in every basket.
        everywhere = baskets.labels[np.flatnonzero(np.bincount(baskets.codes) == len(baskets))]
        sizes = range(1, len(everywhere) + 1)
        omitted = chain.from_iterable(combinations(everywhere.tolist(), size) for size in sizes)
        yield from ((itemset, len(baskets)) for itemset in omitted)
        yield from ((itemset, count) for itemset, count in found if count < len(baskets))

    return Entry(lambda: miner(lists, supp=-min_count), decode)


def _rusket(algorithm: str, baskets: Baskets, min_count: int) -> Entry:
    miner = getattr(import_module("rusket"), algorithm)
    matrix = baskets.matrix()
    return Entry(
        lambda: miner(matrix, min_support=baskets.support(min_count), use_colnames=False),
        lambda frame: _decode_frame(frame, baskets.labels, len(baskets)),
    )


def _mlxtend(algorithm: str, baskets: Baskets, min_count: int) -> Entry:
    import pandas as pd

    miner = getattr(import_module("mlxtend.frequent_patterns"), algorithm)
    one_hot = pd.DataFrame(baskets.matrix().toarray(), copy=False)
    return Entry(
        lambda: miner(one_hot, min_support=baskets.support(min_count)),
        lambda frame: _decode_frame(frame, baskets.labels, len(baskets)),
    )


def _decode_frame(frame: Any, labels: Any, baskets: int) -> Itemsets:
    names = labels.tolist()
    for codes, support in zip(frame["itemsets"].tolist(), frame["support"], strict=True):
        yield [names[code] for code in codes], round(support * baskets)


@dataclass(frozen=True)
class Peer:
    enter: Callable[[str, Baskets, int], Entry]
    library: str
    algorithm: str

    def __str__(self) -> str:
        return f"{self.library} {self.algorithm}"


COMPILED = (
    Peer(_rusket, "rusket", "fpgrowth"),
    Peer(_pyfim, "pyfim", "eclat"),
    Peer(_pyfim, "pyfim", "fpgrowth"),
)
"""The usual winner goes first, so that the others can be stopped early."""
FOR_DENSE_DATA = (*COMPILED, Peer(_rusket, "rusket", "eclat"))
"""On sparse data rusket's eclat takes from four to over twenty times as long as its fpgrowth."""
MLXTEND = (Peer(_mlxtend, "mlxtend", "fpgrowth"),)


@dataclass(frozen=True)
class PeerResult:
    name: str
    seconds: float
    mining_seconds: float
    peak_memory: int
    digest: Digest


def run_peer(peer: Peer, database: Path, support: float, repeats: int, cap: float) -> PeerResult:
    """For a process of its own, which SIGALRM ends if the first try takes over `cap` seconds."""
    gc.disable()  # Looking through millions of new lists for cycles would slow a peer down.
    with tiny_database() as con:
        prepare(peer, con, support=0.5).mine()
    totals, minings = [], []
    while wants_repeat(totals, repeats):
        entry = found = None  # The last try must not add to the peak memory of this one.
        with duckdb.connect(database, read_only=True) as con:
            signal.setitimer(signal.ITIMER_REAL, 0 if totals else cap)
            reading, entry = timed(prepare, peer, con, support)
            mining, found = timed(entry.mine)
            signal.setitimer(signal.ITIMER_REAL, 0)
        totals.append(reading + mining)
        minings.append(mining)
    peak = peak_memory()
    return PeerResult(str(peer), min(totals), min(minings), peak, digest(entry.decode(found)))


def prepare(peer: Peer, con: Any, support: float) -> Entry:
    """Everything from the table to a peer's input."""
    baskets = Baskets.read(con)
    min_count = least_count(support, len(baskets))
    return peer.enter(peer.algorithm, baskets.without_rare_items(min_count), min_count)
