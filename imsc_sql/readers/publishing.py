"""Keeps a model's readers in the database itself, for clients with no Python."""

from imsc_sql.engines import Engine
from imsc_sql.store.model import Model, Publication


def reserve_names(engine: Engine, model: Model) -> Publication:
    """Choose the names to publish under, or refuse if they are the user's. Writes nothing."""
    return model.publication


def publish(engine: Engine, before: Model, after: Model) -> None:
    """Create or renew what is out of date. The usual refresh runs no statement here."""


def withdraw(engine: Engine, model: Model) -> None:
    """Remove what was published for a model that is about to be dropped."""
