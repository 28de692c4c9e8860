"""python -m benchmarks.answers: the readers that count in baskets, against plain SQL, on DuckDB."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import duckdb

import imsc_sql
from benchmarks import data
from benchmarks.harness import CACHE, BenchmarkError, duration, machine, markdown_table

_DAYS = Path(__file__).parents[2] / "shared" / "days.py"
_SETTINGS = {"basket": "basket", "item": "item", "min_support": 0.0002}
_REFRESHES = 7

_MEASURE = """
    with members as (
        select id, unnest(antecedent) as item, true as is_left from asked
        union all select id, unnest(consequent), false from asked
    ),
    hits as (
        select id, date_trunc('month', day) as month, basket,
            count_if(is_left) as left_items, count_if(not is_left) as right_items
        from sales join members using (item) group by all
    ),
    counts as (
        select antecedent, consequent, month,
            count_if(left_items = len(antecedent)) as a,
            count_if(right_items = len(consequent)) as c,
            count_if(left_items + right_items = len(antecedent) + len(consequent)) as count
        from hits join asked using (id) group by all
    ),
    months as (
        select date_trunc('month', day) as month, count(distinct basket) as n
        from sales group by all
    )
    select antecedent, consequent, month, count, count / a, count * n / (a * c) as lift
    from counts join months using (month) order by all"""

_RELATED = """
    with matching as (select basket from sales where item = {item}),
    together as (
        select item, count(*) as count from sales join matching using (basket) group by item
    ),
    totals as (select item, count(*) as total from sales group by item)
    select item, coalesce(count, 0) as count,
        coalesce(count, 0) * (select count(distinct basket) from sales)
            / (total * (select count(*) from matching)) as lift
    from totals left join together using (item) where item <> {item} order by lift desc"""

_RECOMMEND = """
    select basket, consequent[1] as item, confidence, lift, antecedent
    from (select *, unnest(items) as held from carts)
    join imsc.rules('sales', min_confidence => 0.1) on antecedent[1] = held
    where list_has_all(items, antecedent) and not list_has_any(items, consequent)
    qualify row_number() over (
        partition by basket, item order by confidence desc, count desc, len(antecedent), antecedent
    ) = 1
    order by basket, confidence desc, lift desc, item"""

Clock = Callable[[], float]


def took(clock: Clock, work: Callable[..., object], /, *arguments: Any, **keywords: Any) -> float:
    started = clock()
    work(*arguments, **keywords)
    return clock() - started


@contextmanager
def database(file: Path) -> Iterator[Any]:
    """With a view `lines`, whose days are dates."""
    with (
        TemporaryDirectory(dir=CACHE) as folder,
        duckdb.connect(Path(folder, "shop.duckdb")) as con,
    ):
        con.execute("set enable_progress_bar = false")
        con.read_parquet(str(file)).select(
            "basket, item, date '2016-12-31' + day as day"
        ).create_view("lines")
        yield con


def compare(con: Any, clock: Clock, ours: Callable[[], Any], plain: str, total: str) -> list[float]:
    """The best times in which each fills a table. Both must give the same `total`."""
    times, totals = [], []
    for query in (ours, lambda: con.sql(plain)):

        def fill(query: Callable[[], Any] = query) -> None:
            con.execute(f"create or replace temporary table answer as {query().sql_query()}")

        times.append(min(took(clock, fill) for _ in range(2)))
        totals.append(con.sql(f"select {total} from answer").fetchall())
    if totals[0] != totals[1]:
        raise BenchmarkError(f"the answers differ in {total}: {totals}")
    return times


def questions(file: Path, clock: Clock) -> Iterator[list[str]]:
    with database(file) as con:
        con.execute("create table sales as from lines; checkpoint")
        mine = took(clock, imsc_sql.maintain, con, "sales", **_SETTINGS, event_time="day")

        def row(question: str, ours: Callable[[], Any], plain: str, total: str) -> list[str]:
            seconds, theirs = compare(con, clock, ours, plain, total)
            ratios = f"{seconds / theirs:.2f}", f"{seconds / mine:.2f} of {duration(mine)}"
            return [question, duration(seconds), duration(theirs), *ratios]

        for order in ("lift", "count"):
            con.execute(f"""
                create or replace table asked as
                select row_number() over () as id, antecedent, consequent
                from imsc.rules('sales', min_confidence => 0, order_by => '{order}', top => 100)""")
            yield row(
                f"measure per month, the 100 rules of highest {order}",
                lambda: imsc_sql.measure(con, "sales", rules="asked", per="month"),
                _MEASURE,
                "sum(count)",
            )
        by_count = "select item from sales group by item order by count(*) desc, item"
        for place in (10, 10_000):
            ((item,),) = con.sql(f"{by_count} limit 1 offset {place - 1}").fetchall()
            yield row(
                f"related, to the {place:,}th commonest item",
                lambda item=item: imsc_sql.related(con, "sales", item),
                _RELATED.format(item=item),
                "count(*), sum(count)",
            )
        con.execute("""
            create table carts as
            select basket, list(item) as items from sales where basket <= 50000 group by basket""")
        yield row(
            "recommend_for, 50,000 carts",
            lambda: imsc_sql.recommend_for(con, "sales", "carts", min_confidence=0.1),
            _RECOMMEND,
            "sum(hash(basket, item, antecedent))",
        )


def refreshes(file: Path, clock: Clock) -> str:
    """The last days, one at a time. Stores, prices and names are made up."""
    details = {"item_table": "products", "label": "name", "dimensions": "store", "value": "price"}
    models = {"bare": {}, "detailed": details}
    seconds = dict.fromkeys(models, 0.0)
    with database(file) as con:
        con.execute("""
            create table every_line as select *, 'store ' || basket % 20 as store,
                cast(item % 997 / 100 as decimal(9, 2)) as price from lines;
            create table products as select distinct item, 'product ' || item as name from lines""")
        days = [day for (day,) in con.sql("select distinct day from lines order by day").fetchall()]
        con.execute("create table sales as from every_line where day < ?", [days[-_REFRESHES]])
        for name, more in models.items():
            imsc_sql.maintain(con, name, source="sales", watermark="day", **_SETTINGS, **more)
        for day in days[-_REFRESHES:]:
            con.execute("insert into sales from every_line where day = ?", [day])
            for name in models:
                seconds[name] += took(clock, imsc_sql.maintain, con, name) / _REFRESHES
    bare, detailed = seconds.values()
    return (
        f"A day's refresh of the grocer takes {duration(detailed)} with labels, a dimension and a "
        f"value, and {duration(bare)} without: {detailed / bare:.2f} times (at most 1.3)."
    )


@click.command()
@click.option("--stores", default=20, help="Of the chain. 0 for the grocer alone.")
@click.option("--days", "script", type=Path, default=_DAYS, help="Makes the grocer and the chain.")
@click.option("--cpu", is_flag=True, help="Count CPU time, on a machine that is busy.")
@click.argument("parts", nargs=-1, type=click.Choice(["questions", "refreshes"]))
def main(stores: int, script: Path, cpu: bool, parts: tuple[str, ...]) -> None:
    clock = time.process_time if cpu else time.perf_counter
    try:
        grocer = data.days_file(script, CACHE, "journey")
        if "questions" in parts or not parts:
            file = data.days_file(script, CACHE, "chain", stores) if stores else grocer
            header = ["question", "imsc_sql", "plain SQL", "ratio (at most 1)", "of a first mine"]
            click.echo(f"{markdown_table(header, questions(file, clock))}\n")
        if "refreshes" in parts or not parts:
            click.echo(f"{refreshes(grocer, clock)}\n")
    except (data.AbsentError, BenchmarkError) as error:
        raise click.ClickException(str(error)) from error
    click.echo(machine())


if __name__ == "__main__":
    main()
