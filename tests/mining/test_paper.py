"""The paper's algorithm, as corrected: scenarios, CPT, and what each reads."""

import random
import runpy

import pytest

import imsc_sql
from imsc_sql.store.model import Model
from tests import oracle
from tests.support import ROOT, counts, fill, found, traced

HISTORY = "A A D AB AC CD ABC ABC BCD ABCD"


def maintained(con, support, increment, new_support):
    fill(con, "history", HISTORY)
    fill(con, "increment", increment, first_key=11)
    imsc_sql.maintain(con, "paper", source="history", min_support=support, reserve=0)
    with traced() as statements:
        run = imsc_sql.maintain(con, "paper", increment="increment", min_support=new_support)
    return run, statements


def mining_over_history(statements):
    baskets = Model("paper").table("baskets")
    return [s.step for s in statements if baskets in s.sql and s.step.startswith("mining/")]


@pytest.mark.parametrize(
    ("support", "increment", "new_support", "scenario", "cpt", "moves", "result"),
    [
        (0.30, "ABD BD BCD", 0.35, "IMSC1", 3, (1, 6, 3), "A:8 B:8 C:7 D:7 AB:5 BC:5 BD:5"),
        (0.50, "AB BC C", 0.25, "IMSC2", 0, (4, 3, 0), "A:8 B:7 C:8 D:4 AB:5 AC:4 BC:5"),
        (0.30, "AB BC C", 0.40, "IMSC3", 4, (0, 3, 6), "A:8 B:7 C:8"),
        (0.25, "BD", 0.25, "IMSC1", 1, (1, 9, 0), "A:7 B:6 C:6 D:5 AB:4 AC:4 BC:4 BD:3 CD:3 ABC:3"),
    ],
)
def test_worked_examples(con, support, increment, new_support, scenario, cpt, moves, result):
    run, _ = maintained(con, support, increment, new_support)
    assert (run.scenario, run.cpt) == (scenario, cpt)
    assert (run.winners, run.persistent, run.losers) == moves
    assert found(con, "paper") == counts(result)


def test_imsc1_counts_in_history_only_what_reaches_cpt(con):
    run, statements = maintained(con, 0.30, "ABD BD BCD", 0.35)
    assert (run.candidates, run.history_candidates) == (2, 1)  # AD and BD; BD
    assert len(mining_over_history(statements)) == 1


def test_imsc3_mines_nothing_in_history(con):
    run, statements = maintained(con, 0.30, "AB BC C", 0.40)
    assert (run.candidates, run.history_candidates) == (0, 0)
    assert mining_over_history(statements) == []


def test_imsc3_runs_no_statement_over_history_but_to_store_the_increment(con):
    imsc_sql.maintain(
        con, "paper", source=list(map(list, HISTORY.split())), min_support=0.3, reserve=0
    )
    with traced() as statements:
        run = imsc_sql.maintain(con, "paper", increment=[["A", "B"], ["C"]], min_support=0.5)
    (only,) = [s.sql for s in statements if Model("paper").table("baskets") in s.sql]
    assert run.scenario == "IMSC3"
    assert only.startswith("insert into") and only.count(Model("paper").table("baskets")) == 1


def test_imsc2_keeps_the_stored_counts(con):
    fill(con, "paper", HISTORY)
    imsc_sql.maintain(con, "paper", min_support=0.4, reserve=0)
    # A recount would put this back to 4.
    con.execute(
        f"update imsc.{Model('paper').table('itemsets')} set count = 5 where items = ['A', 'B']"
    )
    assert imsc_sql.maintain(con, "paper", min_support=0.2).scenario == "IMSC2"
    assert found(con, "paper")["A", "B"] == 5


@pytest.mark.parametrize("seed", range(3))
def test_increments_equal_brute_force_and_keep_to_cpt(con, seed):
    chance = random.Random(seed)

    def draw(count):
        return ["".join(i for i in "abcdefg" if chance.random() < 0.5) or "z" for _ in range(count)]

    baskets = draw(40)
    fill(con, "shop", baskets)
    imsc_sql.maintain(con, "shop", min_support=0.2, reserve=0)
    scenarios = set()
    for step, support in enumerate([0.2, 0.22, 0.45, 0.1, chance.randint(5, 30) / 100]):
        before, increment = found(con, "shop"), draw(chance.randint(5, 9))
        fill(con, f"batch{step}", increment, first_key=len(baskets) + 1)
        baskets += increment
        run = imsc_sql.maintain(con, "shop", increment=f"batch{step}", min_support=support)
        after = found(con, "shop")
        assert after == oracle.frequent(baskets, support)
        scenarios.add(run.scenario)
        if run.scenario == "IMSC1":
            reaching_cpt = [
                items
                for items, count in oracle.all_counts(increment).items()
                if count >= run.cpt
                and items not in before
                and len(items) > 1
                and all(items[:i] + items[i + 1 :] in after for i in range(len(items)))
            ]
            assert run.history_candidates <= len(reaching_cpt)
    assert scenarios == {"IMSC1", "IMSC2", "IMSC3"}


def test_the_example_prints_the_four_cases(capsys):
    runpy.run_path(ROOT / "examples" / "paper.py", run_name="__main__")
    printed = capsys.readouterr().out
    assert "IMSC1, CPT 3, 1 counted in history\n  A8 B8 C7 D7 AB5 BC5 BD5\n" in printed
    assert "IMSC1, CPT 1" in printed and "BD3" in printed
