"""How an option is declared once, and how a public function gets its signature from that.

Options are the fields of a dataclass. Type checkers and editors read the class's constructor, and
`takes` lends that signature to a function. SQL, the shell and the store ask `options_of`.
"""

import inspect
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import FrozenInstanceError, dataclass, field, fields, replace
from enum import Enum
from functools import wraps
from inspect import Parameter
from typing import Any, Generic, ParamSpec, TypeVar, get_args

from imsc_sql.domains import Domain
from imsc_sql.results import native_of

Passed = TypeVar("Passed")
Checked = TypeVar("Checked")
Result = TypeVar("Result")
Signature = ParamSpec("Signature")


class Remembered(Enum):
    """The default of an option that a model remembers and None switches off."""

    VALUE = "as remembered"

    def __repr__(self) -> str:
        return "<as remembered>"


REMEMBERED = Remembered.VALUE
REQUIRED = Parameter.empty


@dataclass(eq=False)
class Option(Generic[Passed, Checked]):
    """A field that is passed as one type, and read as another once it has been checked."""

    domain: Domain
    help: str
    default: Any = None
    """In the function's signature."""
    initial: Any = None
    """What a model has until the option is first passed."""
    needs: str | None = None
    """Another option, without which this one means nothing."""
    is_threshold: bool = False
    """One of the ways to give the threshold, each of which displaces the others."""
    is_about_files: bool = False
    shapes_lines: bool = False
    """With another value, the same source gives other lines."""
    is_tied_to_source: bool = False
    """Binding for the source that it was passed for. For any other it is only a hint."""

    name: str = field(default="", repr=False)
    annotation: Any = field(default=Any, repr=False)
    """The type that may be passed. `options_of` fills in this and the name."""

    @property
    def is_required(self) -> bool:
        return self.default is REQUIRED

    @property
    def allows_none(self) -> bool:
        return self.annotation is object or type(None) in get_args(self.annotation)

    @property
    def is_switchable(self) -> bool:
        """Whether None switches it off, and so differs from leaving it out."""
        return self.allows_none and self.default is not None and not self.is_required

    def checked(self, value: object) -> Any:
        return None if value is None and self.allows_none else self.domain.check(self.name, value)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type | None = None) -> Checked:
        value: Checked = self.initial if instance is None else vars(instance)[self.name]
        return value

    def __set__(self, instance: object, value: Passed) -> None:
        # In place of frozen=True, under which mypy takes an inherited field for the passed type.
        if self.name in vars(instance):
            raise FrozenInstanceError(f"cannot assign to field {self.name!r}")
        vars(instance)[self.name] = value


AnyOption = Option[Any, Any]


@dataclass
class OfModel:
    """The arguments that every function of one model starts with."""

    con: Any
    name: str


def options_of(declared: Any, **places: str | None) -> dict[str, AnyOption]:
    """The options of a dataclass by name, in their order, which is that of a base class first.

    Each of `places` moves an option to just after another, or with None to the front.
    """
    options = {
        each.name: replace(option, annotation=get_args(each.type)[0])
        for each in fields(declared)
        if isinstance(option := inspect.getattr_static(declared, each.name, None), Option)
    }
    names = list(options)
    for name, after in places.items():
        names.remove(name)
        names.insert(names.index(after) + 1 if after else 0, name)
    return {name: options[name] for name in names}


def takes(
    declared: Callable[Signature, object], order: Iterable[AnyOption] | None = None
) -> Callable[[Callable[..., Result]], Callable[Signature, Result]]:
    """Give `function(con, name, **given)` the declared options as its arguments, with their help.

    `given` holds those that the caller passed, unchecked.
    """
    options = list(order or options_of(declared).values())
    defaults = {each.name: each.default for each in options if not each.is_required}

    def decorate(function: Callable[..., Result]) -> Callable[Signature, Result]:
        own = inspect.signature(function)
        *leading, _ = own.parameters.values()
        signature = own.replace(parameters=[*leading, *map(_parameter, options)])

        @wraps(function)
        def call(*args: Signature.args, **kwargs: Signature.kwargs) -> Result:
            try:
                arguments = signature.bind(*args, **kwargs).arguments
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            return function(**{name: native_of(value) for name, value in arguments.items()})

        vars(call)["__signature__"] = signature
        setattr(call, "__kwdefaults__", defaults)  # noqa: B010 (unknown to the type checker)
        call.__annotations__ = {
            **{name: each.annotation for name, each in signature.parameters.items()},
            "return": signature.return_annotation,
        }
        call.__doc__ = _with_help(inspect.getdoc(function) or "", options)
        return call

    return decorate


def _parameter(option: AnyOption) -> Parameter:
    kind = Parameter.POSITIONAL_OR_KEYWORD if option.is_required else Parameter.KEYWORD_ONLY
    return Parameter(option.name, kind, default=option.default, annotation=option.annotation)


def _with_help(doc: str, options: list[AnyOption]) -> str:
    """The docstring, with the options at the end of its section Args."""
    entries = [
        textwrap.fill(f"    {option.name}: {option.help}", 96, subsequent_indent=" " * 8)
        for option in options
    ]
    return "\n\n".join(
        "\n".join([section, *entries]) if section.startswith("Args:") else section
        for section in doc.split("\n\n")
    )
