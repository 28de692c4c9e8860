"""A run, or a verification, in one line."""

from imsc_sql.store.runs import Run
from imsc_sql.verification import Verification


def of_run(run: Run) -> str:
    baskets, itemsets = _several(run.baskets, "basket"), _several(run.itemsets, "itemset")
    if run.run > 1 and run.scenario != "unchanged":
        baskets += f" (+{run.added:,} -{run.removed:,})"
        itemsets += f" (+{run.winners:,} -{run.losers:,})"
    return f"{baskets}, {itemsets} with a count of {run.min_count:,} or more, {run.seconds:.2f} s"


def of_maintenance(run: Run) -> str:
    return f"{run.model}: run {run.run}, {run.scenario}: {of_run(run)}"


def of_verification(found: Verification) -> str:
    if found:
        return (
            f"{found.model}: exact: {_several(found.itemsets, 'itemset')} in "
            f"{_several(found.baskets, 'basket')}"
        )
    return (
        f"{found.model}: differs from a fresh count: {_several(found.baskets, 'basket')} for "
        f"{found.fresh_baskets:,}; itemsets: {found.missing:,} missing, {found.extra:,} extra, "
        f"{found.miscounted:,} miscounted"
    )


def _several(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
