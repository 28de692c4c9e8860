"""The example that redraws the paper's figures."""

import runpy
from fractions import Fraction

import pytest

from tests.support import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture
def example():
    pytest.importorskip("matplotlib")
    return runpy.run_path(str(ROOT / "examples" / "paper_experiments.py"))


@pytest.mark.exhaustive
def test_the_quick_run_draws_both_figures(example, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["paper_experiments.py", str(tmp_path / "images"), "--quick"])
    example["main"]()
    assert "the same itemsets and counts at every point" in capsys.readouterr().out
    figures = [path.read_bytes()[:4] for path in (tmp_path / "images").iterdir()]
    assert figures == [b"\x89PNG"] * 2


def test_the_marked_borders_are_where_the_scenario_changes(example):
    supports = [Fraction(count, 100) for count in (20, 21, 50, 51)]
    curve = example["measure"](70, 30, Fraction(3, 10), supports, repeats=1)
    assert curve.borders() == (0.2, 0.5)
    assert [point.imsc.scenario for point in curve.points] == ["IMSC2", "IMSC1", "IMSC1", "IMSC3"]
