import os
import pkgutil
from contextlib import ExitStack, closing
from functools import cache
from importlib import import_module

import pytest

from tests.conformance import backends

BACKENDS = {
    module.name: import_module(f"{backends.__name__}.{module.name}").Backend
    for module in pkgutil.iter_modules(backends.__path__)
}

# A run costs Spark some ten seconds, so it takes a few tests, each in one of its two sessions.
# With IMSC_ALL_ON_SPARK=1, both take every test.
ON_SPARK = {
    "spark": {
        "test_a_run_that_fails_midway_leaves_the_old_model",
        "test_a_feature_that_the_engine_lacks_is_refused_by_name",
    },
    "spark_connect": {
        "test_every_anchors_bound_holds_as_sales_drift[all]",
        "test_what_is_missing_is_named_beside_what_exists",
    },
}


def pytest_collection_modifyitems(items):
    def is_taken(item):
        backend = getattr(item, "callspec", None) and item.callspec.params.get("db")
        if backend not in ON_SPARK:
            return True
        name = item.name.replace(f"[{backend}]", "").replace(f"[{backend}-", "[")
        return name in ON_SPARK[backend]

    if not os.environ.get("IMSC_ALL_ON_SPARK"):
        items[:] = filter(is_taken, items)


@pytest.fixture(scope="package")
def server_of(tmp_path_factory):
    """Starts each engine when it is first needed."""
    with ExitStack() as running:
        yield cache(
            lambda name: running.enter_context(
                BACKENDS[name].serving(tmp_path_factory.mktemp(name))
            )
        )


@pytest.fixture(params=[pytest.param(name, marks=kind.marks) for name, kind in BACKENDS.items()])
def db(request, server_of):
    server = server_of("spark" if request.param in ON_SPARK else request.param)
    with closing(BACKENDS[request.param](server)) as backend:
        yield backend
