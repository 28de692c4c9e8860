"""What the name of a type says about its values."""

import re
from enum import Enum


class Kind(Enum):
    """The families of types, by how the engines spell them."""

    LIST = r".*\[\d*\]|array<.*"
    NESTED = r"(struct|map|union)\b.*"
    TEXT = r"(varchar|text|string|char|character|bpchar)\b.*|(.*\.)?citext"
    LABEL = r'enum\b.*|"?null"?|void|unknown'
    """Stands for text: categories, and columns of nothing but NULL."""
    BOOLEAN = r"bool(ean)?"
    INTEGER = r"u?(tiny|small|big|huge)?int(eger|\d)?|(decimal|numeric)\(\d+, ?0\)"
    FLOAT = r"float\d?|real|double( precision)?"
    DECIMAL = r"(decimal|numeric)\b.*"
    TIME = r"date|timestamp.*"
    OTHER = r".*"

    @classmethod
    def of(cls, type_name: str) -> "Kind":
        return next(kind for kind in cls if re.fullmatch(kind.value, type_name, re.I | re.S))

    @property
    def is_text(self) -> bool:
        return self in {Kind.TEXT, Kind.LABEL}

    @property
    def is_number(self) -> bool:
        return self in {Kind.INTEGER, Kind.FLOAT, Kind.DECIMAL}


def element_type(list_type: str) -> str:
    return re.sub(r"\[\d*\]$|^array<(.*)>$", r"\1", list_type, flags=re.I | re.S)
