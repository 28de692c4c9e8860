"""Three baskets in each layout, and a way to save them."""

from pathlib import Path

BASKETS = [["007"], ["007", "1e5"], ["007", "1e5", "café"]]
LONG = "order_id,product\n1,007\n2,007\n2,1e5\n3,007\n3,1e5\n3,café\n"
RAGGED = "007\n007,1e5\ncafé,007,1e5\n"
ONE_HOT = "007,1e5,café\n1,0,0\n1,1,0\n1,1,1\n"


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name
