import os
import pkgutil
import zlib
from contextlib import ExitStack, closing
from functools import cache
from importlib import import_module

import pytest

from tests.conformance import backends

BACKENDS = {
    module.name: import_module(f"{backends.__name__}.{module.name}").Backend
    for module in pkgutil.iter_modules(backends.__path__)
}
SPARK_SESSIONS = ["spark", "spark_connect"]


def pytest_generate_tests(metafunc):
    """Spark is slow and its sessions share an engine, so a test takes one kind, by its name.

    With IMSC_BOTH_SPARKS=1, each takes both.
    """
    if "db" not in metafunc.fixturenames:
        return
    names = list(BACKENDS)
    if not os.environ.get("IMSC_BOTH_SPARKS"):
        names.remove(SPARK_SESSIONS[zlib.crc32(metafunc.function.__name__.encode()) % 2])
    cases = [pytest.param(name, marks=BACKENDS[name].marks) for name in names]
    metafunc.parametrize("db", cases, indirect=True)


@pytest.fixture(scope="package")
def server_of(tmp_path_factory):
    """Starts each engine when it is first needed."""
    with ExitStack() as running:
        yield cache(
            lambda name: running.enter_context(
                BACKENDS[name].serving(tmp_path_factory.mktemp(name))
            )
        )


@pytest.fixture
def db(request, server_of):
    server = server_of("spark" if request.param in SPARK_SESSIONS else request.param)
    with closing(BACKENDS[request.param](server)) as backend:
        yield backend
