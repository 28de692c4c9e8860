"""How a model, a run and a result look."""

import re
from decimal import Decimal

import pytest

import imsc_sql
from imsc_sql.display import markup, tables

MARKUP = "<img src=x onerror=alert(1)>"
RULES = ["antecedent", "consequent", "count", "support", "confidence", "lift", "leverage"]
MEASURE = [*RULES[:2], "segment", "baskets", *RULES[2:6]]
LABELS = ["antecedent_labels", "consequent_labels"]


@pytest.fixture(scope="module")
def model():
    item = f"{MARKUP}\x1b[2J and a long tail"
    return imsc_sql.mine([[item, *"abcd"]] * 3 + [["e"]], name=MARKUP)


def test_users_text_stays_text(model):
    for shown in (model, model.run, model.rules()):
        page = shown._repr_html_()
        assert "&lt;img src=x" in page
        assert "<img" not in page
        assert "\x1b" not in page + repr(shown)


def test_a_model_says_how_it_was_read(model):
    for shown in (" ".join(repr(model).split()), model._repr_html_()):
        assert "Read 4 baskets and 6 items in the basket layout" in shown
        assert "top_itemsets=1000, the default" in shown


def test_rules_fit_a_terminal_with_their_figures(model, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "80")
    lines = repr(model.rules()).splitlines()
    assert lines[0].split() == RULES[:6]
    assert max(map(len, lines)) <= 80
    assert "Not shown: 55 more rows; antecedent_support" in " ".join(lines)
    assert "45 more rows" in model.rules(top=75).limit(65)._repr_html_()
    assert "more rows" not in model.rules(top=70)._repr_html_()
    model.rules().show(full=True)
    assert len(capsys.readouterr().out.splitlines()) == 2 + 75


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (RULES, RULES),
        ([*RULES, *LABELS], [*LABELS, *RULES[2:], *RULES[:2]]),
        ([*RULES, "extra_baskets"], [*RULES[:6], "extra_baskets", "leverage"]),
        (MEASURE, [*RULES[:2], "segment", *RULES[2:6], "baskets"]),
        (["items", "size", "count", "labels"], ["labels", "count", "size", "items"]),
        (["model", "baskets", "added"], ["model", "baskets", "added"]),
    ],
)
def test_labels_and_figures_come_first(names, expected):
    assert tables.arranged(names, [names]) == (expected, [expected])
    assert re.findall(r">(\w+)</th>", markup.html_table(names, iter([]), 1, "")) == expected


def test_the_widest_result_keeps_its_lift_on_80_columns():
    items = ["whole milk", "other vegetables"]
    row = ([1], [2], "2026-01-01", 90_000, 12_345, 0.5, 0.5, 12.5, items, items)
    lines = list(tables.screen_table([*MEASURE, *LABELS], iter([row] * 2), 80, 40, ""))
    assert lines[0].split()[-1] == "lift"
    assert max(map(len, lines)) <= 80


def test_values_that_do_not_fit_get_a_table_of_their_own():
    names = [*MEASURE, "antecedent_value", "consequent_value", "basket_value"]
    money = [Decimal("1252.120000000"), Decimal("0E-9"), Decimal("100.125000000")]
    row = (["whole milk"], ["tea"], "2026-01-01", 90_000, 12_345, 0.5, 0.5, 12.5, *money)
    lines = list(tables.screen_table(names, iter([row] * 2), 80, 40, ""))
    assert max(map(len, lines)) <= 80
    assert "{whole milk} {tea} 2026-01-01 1252.12 0.00 100.125" in " ".join(" ".join(lines).split())


def test_a_survey_is_asked_by_its_own_words():
    question = "Happy? (1 = no)"
    rows = f"select 'N' as Region, 'Yes' as \"{question}\" from range(3)"
    survey = imsc_sql.mine(rows, layout="categorical")
    assert [rule[1] for rule in survey.rules(target="region")] == [["Region=N"]]
    with pytest.raises(imsc_sql.ImscError, match=re.escape(f"columns: '{question}', 'Region'.")):
        survey.rules(target="Happy? (1 ")
    with pytest.warns(imsc_sql.ImscWarning, match=re.escape(f"mean '{question}=Yes'?")):
        survey.rules(consequent="Yes")
    nothing = survey.rules(target=question, min_lift=2)
    for shown in (repr(nothing), nothing._repr_html_()):
        assert "Loosen min_confidence or min_lift." in shown


def test_columns_that_the_user_chose_keep_their_order_if_they_fit():
    names = ["item", "size", "count", "label"]
    heading, *_ = tables.screen_table(names, iter([]), 80, 40, "", keeps_order=True)
    assert heading.split() == names
