"""A SELECT as source: exactly one statement, which only reads."""

import re

from imsc_sql.errors import ImscError

_STATEMENT = re.compile(
    r"(\s|\(|--[^\n]*\n|/\*.*?\*/)*"
    r"(select|with|from|values|table|pivot|unpivot|insert|update|delete|merge|drop|create|alter"
    r"|truncate|copy|call|attach|pragma|set|install|load)[\s(*\"']",
    re.IGNORECASE | re.DOTALL,
)
_QUERY_STARTS = {"SELECT", "WITH", "FROM", "L_PAREN"}
_WRITING_WORDS = {"INSERT", "UPDATE", "DELETE", "INTO"}


def looks_like_sql(text: str) -> bool:
    return bool(_STATEMENT.match(text))


def checked_query(text: str, dialect: str) -> str:
    """The user's own text, less a closing semicolon, ready to stand in parentheses."""
    import sqlglot  # Slow to load, and a table needs none of it.

    try:
        tokens = sqlglot.tokenize(text, read=dialect)
    except sqlglot.errors.TokenError as error:
        raise ImscError(f"The SELECT has a quote or comment that never ends: {text}") from error
    while tokens and tokens[-1].token_type is sqlglot.TokenType.SEMICOLON:
        text = text[: tokens.pop().start]
    if any(token.token_type is sqlglot.TokenType.SEMICOLON for token in tokens):
        raise ImscError(
            "A source must be one SELECT, not several statements. Run the others first."
        )
    if not _only_reads(text, [token.token_type.name for token in tokens], dialect):
        raise ImscError(f"A source must be a SELECT that only reads, and this is not: {text}")
    return text.strip()


def _only_reads(text: str, kinds: list[str], dialect: str) -> bool:
    import sqlglot
    from sqlglot import exp

    depth = 0
    for kind in kinds:
        depth += {"L_PAREN": 1, "R_PAREN": -1}.get(kind, 0)
        if depth < 0:
            return False
    try:
        tree = sqlglot.parse_one(text, dialect=dialect)
    except sqlglot.errors.ParseError:
        # Engines know syntax that sqlglot does not. Judge by the words, and let the engine parse.
        return bool(kinds) and kinds[0] in _QUERY_STARTS and not _WRITING_WORDS.intersection(kinds)
    writes = exp.Insert, exp.Update, exp.Delete, exp.Merge, exp.Create, exp.Drop, exp.Into, exp.Lock
    return isinstance(tree, exp.Query | exp.Values | exp.Pivot) and tree.find(*writes) is None
