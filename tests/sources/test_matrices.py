"""Arrays, sparse matrices and sparse frames."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from imsc_sql import ImscError, ImscWarning, maintain
from imsc_sql.sources import matrices
from tests.sources.test_sources import baskets_of

FLAGS = np.array([[1, 0, 1], [0, 0, 0], [1, 0, 0]])
BASKETS = [[], ["0"], ["0", "2"]]


def sparse_frame(fill, dtype):
    return pd.DataFrame(np.where(FLAGS, 1, 0 if fill == 1 else fill)).astype(
        pd.SparseDtype(dtype, fill)
    )


@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        (FLAGS, {}),
        (FLAGS.astype(bool), {}),
        (FLAGS * 2.5, {"layout": "onehot"}),
        (sparse.csr_matrix(FLAGS * 3), {}),
        (sparse.dok_array(FLAGS), {}),
        (sparse.coo_array(([1, 1, 1, 0, 2, -2], ([0, 0, 2, 1, 1, 1], [0, 2, 0, 0, 1, 1]))), {}),
        (sparse_frame(False, bool), {}),
        (sparse_frame(np.nan, float), {}),
        (sparse_frame(1, int), {}),
        (sparse_frame(0, int).rename_axis("who"), {}),
        (sparse_frame(0, int).assign(who=list("xyz"), at=1), {"basket": "who", "event_time": "at"}),
    ],
)
def test_every_kind_gives_the_same_baskets(con, source, arguments, monkeypatch):
    monkeypatch.setattr(matrices, "_CELLS_AT_ONCE", 2)
    assert baskets_of(con, source, **arguments) == BASKETS


def test_a_sparse_frame_is_never_made_dense(con):
    rows, columns = 20_000, 500
    cells = (np.ones(rows, dtype=int), (np.arange(rows), np.arange(rows) % columns))
    frame = pd.DataFrame.sparse.from_spmatrix(sparse.coo_matrix(cells))
    maintain(con, "warm", source=FLAGS, min_count=1)
    tracemalloc.start()
    try:
        run = maintain(con, "m", source=frame, min_count=40)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (run.baskets, run.itemsets) == (rows, columns)
    assert peak < rows * columns


def test_a_matrix_is_kept_up_like_any_source(con):
    maintain(con, "m", source=sparse.csr_matrix(FLAGS), min_count=1)
    run = maintain(con, "m", source=sparse.csr_matrix(np.vstack([FLAGS, [0, 1, 0]])))
    assert (run.added, run.removed) == (1, 0)
    assert maintain(con, "m", increment=FLAGS).baskets == 7


def test_an_array_of_codes_is_still_baskets(con):
    assert baskets_of(con, np.array([[7, 8], [7, 9]])) == [[7, 8], [7, 9]]
    with pytest.warns(ImscWarning, match="layout='onehot'"):
        baskets_of(con, FLAGS * 2)
    with pytest.raises(ImscError, match="but as one-hot"):
        baskets_of(con, sparse.csr_matrix(FLAGS), layout="long")


@pytest.mark.parametrize("dtype", ["str", "category", "object", "string"])
def test_arrays_in_a_frame(con, dtype):
    long = pd.DataFrame({"order": [1, 1, 2, 2], "item": ["a", "b", "a", None]})
    arrays = long.astype({"item": dtype}).groupby("order")["item"].unique()
    if long["item"].astype(dtype).isna().any():  # Before pandas 3, 'str' spelled None out.
        for source in (arrays, arrays.to_frame(), arrays.reset_index()):
            assert baskets_of(con, source) == [["a"], ["a", "b"]]
