from typing import Any


def load(con: Any) -> Any:
    raise NotImplementedError


def connect(database: Any) -> Any:
    raise NotImplementedError
