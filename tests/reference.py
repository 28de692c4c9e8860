"""Writes docs/api.md from the signatures and docstrings of what imsc_sql exports."""

import ast
import dataclasses
import inspect
import re
import textwrap
from itertools import pairwise

import imsc_sql
from tests.support import ROOT

PAGE = ROOT / "docs" / "api.md"
COMMAND = "RECORD_DOCS=1 ./run test tests/test_docs.py -k reference"
SECTIONS = {
    "Mining": ["mine", "Model", "maintain", "Run", "drop"],
    "Reading": [
        *["highlights", "rules", "itemsets", "recommend", "recommend_for"],
        *["measure", "related", "baskets", "report", "to_mlxtend"],
    ],
    "Checking": ["changes", "runs", "models", "describe", "verify", "Verification"],
    "Connections and data": ["connect", "load", "generate"],
    "Errors": ["ImscError", "ImscWarning"],
}
_OPENING = f"""\
<!-- Made from the code. Edit a docstring or an option's help, then run: {COMMAND} -->

# Python API

All that `imsc_sql` exports, as `help()` shows it. [Maintaining](maintain.md), [sources](sources.md)
and [reading](reading.md) explain it with examples. The default `<remembered>` leaves a setting as
the model has it, and there `None` switches it off."""


def page():
    contents = [
        [title, ", ".join(f"[`{name}`](#{name.lower()})" for name in names)]
        for title, names in SECTIONS.items()
    ]
    parts = [_OPENING, _table(["section", "names"], contents)]
    for title, names in SECTIONS.items():
        parts.append(f"## {title}")
        for name in names:
            parts += [f"### {name}", *_entry(name, getattr(imsc_sql, name))]
    return "\n\n".join(parts) + "\n"


def _entry(name, export):
    doc = inspect.getdoc(export)
    if dataclasses.is_dataclass(export):
        return [doc, _table(["field", "type", "note"], _fields(export))]
    if inspect.isclass(export) and issubclass(export, Exception):
        return [f"{doc} Its base is `{export.__base__.__name__}`."]
    parameters = inspect.signature(export).parameters
    parts = [f"```text\n{_call(name, parameters)}\n```"]
    for paragraph in doc.split("\n\n"):
        title, _, body = paragraph.partition(":\n")
        if title == "Args":
            parts.append(_table(["argument", "meaning"], _arguments(name, body)))
        elif title in ("Raises", "Returns"):
            parts.append(f"**{title}** {' '.join(body.split())}")
        else:
            parts.append(paragraph)
    if inspect.isclass(export):
        parts.append(_members(export))
    return parts


def _call(name, parameters):
    """The signature without its types, whose spelling differs between versions of Python."""
    untyped = [each.replace(annotation=each.empty) for each in parameters.values()]
    text = f"{name}{inspect.Signature(untyped)}".replace("<as remembered>", "<remembered>")
    return textwrap.fill(text, 96, subsequent_indent="    ")


def _arguments(name, body):
    """A row for each, but one for all that mine() has from maintain()."""
    found = re.findall(r"(?m)^    (\w+): (.*(?:\n {8}.*)*)", body)
    rows = [[f"`{argument}`", " ".join(meaning.split())] for argument, meaning in found]
    if name != "mine":
        return rows
    shared = _arguments("maintain", inspect.getdoc(imsc_sql.maintain))
    own = [row for row in rows if row not in shared]
    return [*own, ["the rest", "As for [`maintain`](#maintain)."]]


def _fields(record):
    """A field's docstring is only in the source."""
    (definition,) = ast.parse(inspect.getsource(record)).body
    for field, after in pairwise([*definition.body, None]):
        if isinstance(field, ast.AnnAssign):
            note = after.value.value if isinstance(after, ast.Expr) else ""
            yield [f"`{field.target.id}`", f"`{ast.unparse(field.annotation)}`", note]


def _members(handle):
    public = {name: member for name, member in vars(handle).items() if not name.startswith("_")}
    methods = [f"[`{name}`](#{name})" for name, member in public.items() if callable(member)]
    rows = [[f"`{name}`", each.__doc__] for name, each in public.items() if not callable(each)]
    return _table(["member", "meaning"], [*rows, ["methods", ", ".join(methods)]])


def _table(header, rows):
    cells = [[" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *cells])
