"""The paper's three worked examples, and a fourth on which its CPT formula loses a winner.

Bach Tobji and Gouider, "Incremental maintenance of association rules under support threshold
change". `reserve=0` is the paper's algorithm exactly.
"""

import duckdb

import imsc_sql

HISTORY = "A A D AB AC CD ABC ABC BCD ABCD"
CASES = [
    (0.30, "ABD BD BCD", 0.35),
    (0.50, "AB BC C", 0.25),
    (0.30, "AB BC C", 0.40),
    (0.25, "BD", 0.25),
]


def baskets(text: str) -> list[list[str]]:
    return [list(basket) for basket in text.split()]


def main() -> None:
    for support, increment, new_support in CASES:
        con = duckdb.connect()
        imsc_sql.maintain(con, "paper", source=baskets(HISTORY), min_support=support, reserve=0)
        run = imsc_sql.maintain(con, "paper", increment=baskets(increment), min_support=new_support)
        found = imsc_sql.itemsets(con, "paper").order("size, items").fetchall()
        print(f"s = {support:.0%}, add {increment}, s' = {new_support:.0%}")
        print(f"  {run.scenario}, CPT {run.cpt}, {run.history_candidates} counted in history")
        print("  " + " ".join(f"{''.join(items)}{count}" for items, _, count, _ in found))


if __name__ == "__main__":
    main()
