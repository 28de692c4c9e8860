from typing import Any


def report(con: Any, name: str, path: Any) -> Any:
    raise NotImplementedError
