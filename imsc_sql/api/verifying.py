from typing import Any


def verify(con: Any, name: str) -> Any:
    raise NotImplementedError
