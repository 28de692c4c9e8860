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
    with closing(BACKENDS[request.param](server_of(request.param))) as backend:
        yield backend
