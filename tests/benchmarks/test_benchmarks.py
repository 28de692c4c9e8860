"""The benchmarks are fair, notice a wrong answer, and run. Nothing here depends on a time."""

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
from benchmarks.scores import AtMost, Faster, Timing, score
from tests.support import ROOT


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
    ],
)
def test_a_target_is_met_only_from_its_border_on(target, theirs, verdict):
    assert score(Timing("ours", 2, 0), Timing("theirs", theirs, 0), target).verdict == verdict


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
def test_a_wrong_answer_is_an_error(tmp_path, monkeypatch):
    def mine_wrongly(work, *arguments):
        result = isolated(work, *arguments)
        return result if work is peers.run_peer else replace(result, digest=digest([]))

    monkeypatch.setattr("benchmarks.arena.isolated", mine_wrongly)
    job = Job(quest_file(200, tmp_path), 0.05, 1, 200)
    with pytest.raises(BenchmarkError, match="results differ"):
        Arena(tmp_path, repeats=1, say=print).first_mine(job)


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
    assert "add-increment" in result.output


@pytest.mark.slow
@pytest.mark.usefixtures("rivals")
def test_a_smoke_run_prints_the_table_and_draws_the_plot(tmp_path):
    folders = ["--cache", tmp_path, "--data", tmp_path, "--plot", tmp_path / "refreshes.svg"]
    command = [sys.executable, "-m", "benchmarks", "--smoke", "add-increment", "mine-chess"]
    table = subprocess.check_output([*command, *folders], cwd=ROOT, text=True)
    assert "| 5,000 baskets, add 50 by `increment`; median of 2 |" in table
    assert "skipped: chess.dat is not in" in table
    assert "duckdb " in table
    assert "mining again with the fastest peer" in (tmp_path / "refreshes.svg").read_text()
    assert not list(tmp_path.rglob("*.duckdb"))
