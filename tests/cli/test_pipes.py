"""Data that comes through standard input or a pipe."""

import gzip
import os
import subprocess

import duckdb
import openpyxl
import pytest

from tests.cli.running import imsc, parsed
from tests.pages import environment, run_command

LONG = "order_id,product\n1,a\n1,b\n2,a\n"
FLAGS = "--min-count 2 --itemsets"
ITEMSETS = [{"items": ["a"], "size": 1, "count": 2, "support": 1.0}]


@pytest.mark.parametrize(
    "data",
    [LONG.encode(), LONG.encode("utf-16"), gzip.compress(b"a,b\na\n"), b'["a", "b"]\n["a"]\n'],
    ids=["csv", "utf-16", "gzip", "json"],
)
def test_a_dash_is_standard_input(data):
    assert parsed(f"mine - {FLAGS}", stdin=data) == ITEMSETS


def test_binary_files_can_be_piped(folder):
    duckdb.sql("select unnest([['a', 'b'], ['a']]) as items").write_parquet("a.parquet")
    book = openpyxl.Workbook()
    for line in LONG.splitlines():
        book.active.append(line.split(","))
    book.save("a.xlsx")
    for name in ("a.parquet", "a.xlsx"):
        assert parsed(f"mine - {FLAGS}", stdin=(folder / name).read_bytes()) == ITEMSETS


def test_an_error_names_the_pipe_and_not_its_copy():
    result = imsc(f"mine - {FLAGS}", stdin=LONG + "3,a,b\n", code=1)
    assert "Line 5 of the file '/dev/stdin'" in result.stderr


def test_a_model_does_not_follow_a_pipe_nor_take_its_contents_twice():
    imsc("maintain a.duckdb m --source - --min-count 1", stdin="a,b\na\n")
    assert parsed("maintain a.duckdb m", stdin="c\n")["scenario"] == "unchanged"
    first, again = (imsc("maintain a.duckdb m --increment -", stdin="b\n") for _ in range(2))
    assert "3 baskets (+1 -0)" in first.stdout
    assert not first.stderr
    assert "unchanged: 3 baskets" in again.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "cat a.csv | imsc mine /dev/stdin",
        "imsc mine <(cat a.csv)",
        "imsc mine /dev/fd/3 3< a.csv",
        "mkfifo pipe; timeout 60 cp a.csv pipe & imsc mine pipe",
    ],
)
def test_the_pipes_of_a_shell(folder, line):
    (folder / "a.csv").write_text(LONG)
    output = run_command(["bash", "-c", f"{line} {FLAGS} --format csv"], folder)
    assert output.splitlines()[1:] == ['"[""a""]",1,2,1.0']


@pytest.mark.slow
def test_a_terminal_is_not_waited_for():
    keyboard, terminal = os.openpty()
    with open(keyboard), open(terminal) as stdin:  # noqa: PTH123
        command = ["imsc", "mine", "-", *FLAGS.split()]
        done = subprocess.run(
            command, stdin=stdin, env=environment(), capture_output=True, text=True, timeout=60
        )
    assert done.returncode == 1
    assert "Nothing is piped" in done.stderr
