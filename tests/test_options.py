"""One declaration of an option serves Python, SQL, the stored form and the docs."""

import inspect
import re
from dataclasses import FrozenInstanceError
from datetime import timedelta

import pytest

import imsc_sql
from imsc_sql import ImscError
from imsc_sql.engines import engine_for
from imsc_sql.options import maintain_options
from imsc_sql.readers.interface import READERS
from imsc_sql.settings import Settings
from imsc_sql.store import catalog
from tests.support import ROOT

DECLARED = {"maintain": maintain_options(), **READERS}
PAGES = {"maintain": ["maintain.md", "sources.md"]}


@pytest.mark.parametrize("function", DECLARED)
def test_the_docs_and_the_help_have_every_option(function):
    pages = PAGES.get(function, ["reading.md", "questions.md"])
    text = "".join((ROOT / "docs" / page).read_text("utf-8") for page in pages)
    assert [name for name in DECLARED[function] if not re.search(rf"`{name}\b", text)] == []
    help = " ".join(inspect.getdoc(getattr(imsc_sql, function)).split())
    for name, option in DECLARED[function].items():
        assert f"{name}: {option.help}" in help


def test_a_wrong_call_fails_as_that_of_any_function(con):
    with pytest.raises(TypeError, match=r"maintain\(\) got an unexpected keyword argument 'top'"):
        imsc_sql.maintain(con, "t", top=1)
    with pytest.raises(TypeError, match=r"recommend\(\) missing .*'items'"):
        imsc_sql.recommend(con, "t")
    with pytest.raises(TypeError, match=r"rules\(\) too many positional"):
        imsc_sql.rules(con, "t", 0.5)


def test_settings_cannot_be_changed_in_place():
    with pytest.raises(FrozenInstanceError):
        Settings().min_count = 1


@pytest.mark.parametrize(
    ("given", "kept"), [("1 Hour", "1 hours"), (50, "50"), (timedelta(minutes=1), "60 seconds")]
)
def test_lookback_is_a_period_or_a_number(given, kept):
    settings = Settings().updated({"watermark": "at", "lookback": given})
    assert settings.lookback == settings.updated({}).lookback == kept
    assert settings.updated({"lookback": None}).lookback is None
    with pytest.raises(ImscError, match="lookback needs watermark"):
        settings.updated({"watermark": None})
    with pytest.raises(ImscError, match="lookback must be a whole number"):
        settings.updated({"lookback": "soon"})


def test_a_model_remembers_options_and_guesses_but_not_the_call(con):
    con.execute("create table t as from (values (1, 'a', 1), (2, 'b', 2)) t(basket, item, n)")
    imsc_sql.load(con).execute("call maintain('t', min_count => 1, watermark => 'n')").fetchall()
    con.execute("call maintain('t', lookback => 5)").fetchall()
    settings = catalog.load(engine_for(con), "t").settings
    assert (settings.min_count, settings.lookback, settings.passed) == (1, "5", ())
    assert (settings.item, "item" in settings.guesses.options) == ("item", True)
