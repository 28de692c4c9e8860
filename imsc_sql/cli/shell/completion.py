"""What Tab offers at the prompt of `imsc sql`."""

import re
from collections.abc import Iterator
from contextlib import suppress

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from imsc_sql.cli.shell.interpreter import DOT_COMMANDS
from imsc_sql.display.escapes import visible
from imsc_sql.engines import engine_for
from imsc_sql.engines.base import SCHEMA
from imsc_sql.errors import ImscError
from imsc_sql.readers.interface import MEASURES
from imsc_sql.store import catalog

_MODEL = re.compile(rf"\b(?:maintain|{SCHEMA}\.\w+)\s*\(\s*'((?:[^']|'')*)$", re.IGNORECASE)
_WORD = re.compile(r"(?:(\w+)\.)?(\w*)$")
_TEXT = re.compile(r"'[^']*'")
_CLOSED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_ARGUMENT = re.compile(r"(\w+)\s*\([^(\[]*,\s*\w*$")
_KINDS = ("argument", "column", "table", "schema", "keyword", "function")
"""The likeliest first."""


class Names(Completer):
    """Asks the database on each Tab, so that what was just made is offered too."""

    def __init__(self, con: object) -> None:
        self._con = con

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        with suppress(ImscError):  # A transaction that has failed answers nothing.
            if command := re.fullmatch(r"\s*(\.\w*)", before):
                typed, offers = command[1], {name: name for name in DOT_COMMANDS}
            elif model := _MODEL.search(before):
                texts = (name.replace("'", "''") for name in catalog.names(engine_for(self._con)))
                typed, offers = model[1], {text: f"{text}'" for text in texts}
            elif "'" not in (code := _TEXT.sub("", before)) and (word := _WORD.search(code)):
                typed, offers = word[2], self._names(code, word[1], word[2], document.text)
            else:
                return
            for name, text in offers.items():
                if name.lower().startswith(typed.lower()) and visible(text) == text:
                    yield Completion(text, -len(typed))

    def _names(self, code: str, qualifier: str | None, typed: str, whole: str) -> dict[str, str]:
        """Each with the text to put in."""
        engine = engine_for(self._con)
        names = engine.rows("cli/names", schema=SCHEMA)
        names += [("column", SCHEMA, name) for name in ("antecedent", "consequent", *MEASURES)]
        words = set(re.findall(r"\w+", whole.lower()))
        reserved = {name for kind, owner, name in names if (kind, owner) == ("keyword", "reserved")}
        while _CLOSED.search(code):
            code = _CLOSED.sub(" ", code)
        call = _ARGUMENT.search(code)
        owners = {owner.lower() for _, owner, _ in names}

        def fits(kind: str, owner: str) -> bool:
            if kind == "argument":
                return call is not None and owner == call[1].lower()
            if qualifier and qualifier.lower() in owners:
                return owner == qualifier.lower() and (kind, owner) != ("column", SCHEMA)
            if qualifier:  # An alias.
                return kind == "column" and owner in words
            return owner in ("", "main") or kind in ("column", "keyword")

        found = [(kind, name) for kind, owner, name in names if fits(kind, owner.lower())]
        if arguments := [name for kind, name in found if kind == "argument"]:
            return {name: f"{name} => " for name in arguments}
        offers: dict[str, str] = {}
        for kind, name in sorted(found, key=lambda each: _KINDS.index(each[0])):
            if kind in ("keyword", "function"):
                offers.setdefault(name, name.upper() if typed.isupper() else name)
            elif re.fullmatch(r"[^\W\d]\w*", name) and name.lower() not in reserved:
                offers.setdefault(name, name)
            else:
                offers.setdefault(name, engine.quote(name))
        return offers
