"""The benchmarks are fair, notice a wrong answer, and run. Nothing here depends on a time."""

import shutil
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks import peers
from benchmarks.__main__ import main
from benchmarks.arena import Arena
from benchmarks.data import Job, create_database, digest, fimi_file, whole_file
from benchmarks.harness import BenchmarkError, KilledError, isolated, quest_file
from benchmarks.ours import Measure, OurResult, run_calls
from benchmarks.scores import AtMost, Faster, Within, describe, score
from tests.support import DATA, ROOT


def series(*seconds):
    """Calls that take these times. The long ones read history."""
    return OurResult(
        [Measure(time, 10 * time, time > 5, "IMSC1", 0, 0, 1) for time in seconds], (0, 0)
    )


@pytest.fixture
def rivals():
    for module in ("fim", "matplotlib", "mlxtend", "rusket"):
        pytest.importorskip(module)


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
@pytest.mark.parametrize("peer", [*peers.FOR_DENSE_DATA, *peers.MLXTEND], ids=str)
@pytest.mark.parametrize("rare", [3, 10**7])
def test_a_peer_is_exact_at_the_threshold_and_with_items_in_every_basket(con, tmp_path, peer, rare):
    # As floats, 0.28 x 25 is a little over 7.
    (tmp_path / "edges.dat").write_text(f"0 1 {rare} \n" * 7 + "1 0 4\n" * 6 + "0 1\n" * 12)
    job = whole_file(fimi_file(tmp_path / "edges.dat", tmp_path), 0.28)
    con.execute(f"create table sales as {job.rows()}")
    entry = peers.prepare(peer, con, job.support)
    everywhere = [((0,), 25), ((1,), 25), ((0, 1), 25)]
    with_rare = [((*others, rare), 7) for others in [(), (0,), (1,), (0, 1)]]
    assert digest(entry.decode(entry.mine())) == digest(everywhere + with_rare)


def test_a_digest_sees_items_and_counts_but_not_order():
    same = digest([((1, 2), 5), ((3,), 6)])
    assert digest([((3,), 6), ((2, 1), 5)]) == same
    assert digest([((1, 2), 6), ((3,), 5)]) != same
    assert digest([((1, 3), 5), ((2,), 6)]) != same


@pytest.mark.parametrize(
    ("target", "theirs", "verdict"),
    [
        (Faster(12), 24, "met"),
        (Faster(12), 23.9, "**missed**"),
        (AtMost(2), 1, "met"),
        (AtMost(2), 0.99, "**missed**"),
        (Within(0.25), 1.75, "met"),
        (Within(0.25), 1.74, "**missed**"),
    ],
)
def test_a_target_is_met_only_from_its_border_on(target, theirs, verdict):
    assert score("work", series(2), ("theirs", series(theirs)), target).verdict == verdict


def test_a_series_is_judged_by_its_mean_with_nothing_left_out():
    row = describe("days", series(1, 1, 1, 9), baseline=series(2, 2, 2, 2))
    assert (row.ours, row.slowest, row.read_history) == ("3.00 s", "9.00 s", "1 of 4")
    assert row.statements == "10 without history, 90 with history"
    assert row.baseline == "2.00 s: 0.667x as fast, **slower**"


def test_the_last_days_are_those_with_sales_and_a_peer_gets_only_the_window(con, tmp_path):
    con.sql("select unnest([1, 2, 3, 5, 6, 8]) as day").write_parquet(str(tmp_path / "it's.pq"))
    jobs = Job(tmp_path / "it's.pq", 0.5, 1, 8, "day", window=3).last_days(3)
    assert [job.last for job in jobs] == [3, 5, 6, 8]
    assert con.sql(jobs[3].since(jobs[2]).rows()).fetchall() == [(8,)]
    assert con.sql(jobs[3].within_window().rows()).fetchall() == [(6,), (8,)]


@pytest.mark.slow
def test_the_baseline_runs_its_own_product_under_these_benchmarks(tmp_path):
    for part in ("imsc_sql", "sql"):
        shutil.copytree(ROOT / part, tmp_path / part)
    (tmp_path / "benchmarks.py").write_text("raise SystemExit")
    with (tmp_path / "imsc_sql" / "__init__.py").open("a") as file:
        file.write("from imsc_sql import errors\n")
        file.write("def maintain(*_, **__): raise errors.ImscError('the earlier release')")
    with pytest.raises(BenchmarkError, match="the earlier release"):
        isolated(run_calls, None, None, [], 1, release=tmp_path)


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
def test_a_wrong_answer_is_an_error(tmp_path, monkeypatch):
    def mine_wrongly(work, *arguments, release=None):
        result = isolated(work, *arguments)
        return result if work is peers.run_peer else replace(result, digest=digest([]))

    monkeypatch.setattr("benchmarks.arena.isolated", mine_wrongly)
    job = Job(quest_file(200, tmp_path), 0.05, 1, 200)
    with pytest.raises(BenchmarkError, match="results differ"):
        Arena(tmp_path, tmp_path, repeats=1, say=print).first_mine(job)


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
def test_a_peer_is_stopped_at_its_cap(tmp_path):
    database = create_database(Job(quest_file(2000, tmp_path), 0.01, 1, 2000), tmp_path / "a.db")
    with pytest.raises(KilledError) as stopped:
        isolated(peers.run_peer, peers.COMPILED[0], database, 0.01, 1, 1e-6)
    assert stopped.value.exit_code == -signal.SIGALRM


def test_an_unknown_case_is_refused_with_the_known_ones():
    result = CliRunner().invoke(main, ["fastest"])
    assert result.exit_code == 2
    assert "chain-days" in result.output


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
def test_a_smoke_run_prints_the_table_keeps_it_and_draws_the_plot(tmp_path):
    table = smoke(tmp_path, "--data", tmp_path / "data", "quest-add", "mine-chess", "chain-days")
    assert "| Quest, 5,000 baskets at 0.0158, add 50; mean of 2 |" in table
    assert "skipped: chess.dat is not in" in table
    assert "skipped: days.py is not in" in table
    assert "duckdb " in table
    results = tmp_path / "results"
    assert (results / "results.md").read_text() == table
    assert "mining again with the fastest peer" in (results / "quest.svg").read_text()
    assert not list(tmp_path.rglob("*.duckdb"))


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
@pytest.mark.skipif(not (DATA.parent / "days.py").exists(), reason="days.py is not here")
@pytest.mark.exhaustive
def test_a_window_over_daily_sales_ends_equal_to_the_peer(tmp_path):
    assert "in a window of 7 days at 0.0077, add a day; mean of 2 |" in smoke(tmp_path, "window")


def smoke(cache, *arguments):
    command = [sys.executable, "-m", "benchmarks", "--smoke", "--cache", cache, *arguments]
    return subprocess.check_output(command, cwd=ROOT, text=True)
