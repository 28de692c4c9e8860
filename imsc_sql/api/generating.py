from typing import Any


def generate(con: Any) -> Any:
    raise NotImplementedError
