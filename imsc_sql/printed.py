"""Lists as Python, NumPy, R and PostgreSQL print them: {a,b}, c("a", "b"), ('a', 'b'), ['a' 'b'].

The patterns keep to what Python and the three engines agree on, as all of them use these.
"""

import re
from collections.abc import Sequence

from imsc_sql.errors import warn

QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
OPENING = r"(?:(?:c|list|set|frozenset)?\([\[{]?|\[|\{)"
CLOSING = r"(?:[\]}]?\)|\]|\})"
EMPTY = r"(?:character|integer|numeric)\(0\)"
NUMBERS = r"\[[0-9\s]+\]"
"""NumPy puts nothing but spaces between them."""
SCALAR = rf"np\.[a-z0-9_]+\(({QUOTED}|[-0-9.]+)\)"
"""Such as np.str_('a'), which stands for its group."""

_QUOTED = re.compile(rf"(?<![^\s,;|(\[{{])(?:{QUOTED})")
_LIST = re.compile(rf"{OPENING}[^()\[\]{{}}]*{CLOSING}|{EMPTY}|\{{[^{{}}]*\}}|\[[^\[\]]*\]")
_LEAST_SHARE_OF_LISTS = 0.3
"""Product names hold the odd comma. Only when many cells do are they likely to be lists."""
_LONGEST_SAMPLE = 2000
"""Of a cell. Its ends tell enough, and quotes that never close make a search slow."""


def are_lists(cells: Sequence[str], separator: str | None, were_lists: bool = False) -> bool:
    """Without a separator, one cell at least must be more than an item such as '(none)'."""
    lists = [cell for cell in cells if _is_list(cell.strip())]
    if were_lists and (lists or not cells):
        return True
    is_plain = any(re.search(r"""[,"']|^\[\s*\d+\s+\d""", cell) for cell in lists)
    if len(lists) == len(cells):
        return is_plain or bool(lists and separator)
    # R prints a list of one as the item alone.
    return is_plain and (separator is not None or any(cell.startswith("c(") for cell in lists))


def _is_list(cell: str) -> bool:
    if len(cell) > _LONGEST_SAMPLE:
        return bool(re.match(OPENING, cell)) and cell.endswith((")", "]", "}"))
    return bool(_LIST.fullmatch(_QUOTED.sub("", re.sub(SCALAR, "", cell))))


def member(separator: str | None) -> str:
    """The pattern of one member, quoted or not, between a list's brackets."""
    is_mark = separator is not None and len(separator) == 1 and not separator.isalnum()
    marks = f",\\{separator}" if is_mark and str(separator).isascii() else ","
    return rf"""{QUOTED}|[^{marks}\s"'][^{marks}]*"""


def warn_of_separators(cells: Sequence[str], holder: str) -> None:
    """Say so if cells that were each taken as an item look like lists with no brackets."""
    for separator in ",;|":
        lists = [cell for cell in cells if separator in cell]
        if len(lists) > _LEAST_SHARE_OF_LISTS * len(cells):
            warn(
                f"{holder} holds values such as {lists[0]!r}, and each was taken as one item. If "
                f"they are lists, pass separator={separator!r}."
            )
            return
