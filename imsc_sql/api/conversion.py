from typing import Any


def to_mlxtend(result: Any) -> Any:
    raise NotImplementedError
