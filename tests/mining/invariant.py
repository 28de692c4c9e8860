"""Checks what a model stores, reserve and all, against brute force."""

from collections import defaultdict

from imsc_sql.engines import engine_for
from imsc_sql.store import catalog


def stored_rows(con, name, part, columns):
    engine = engine_for(con)
    with engine.reading():
        table = engine.stored(catalog.load(engine, name).table(part))
        return engine.execute(engine.select(table, columns))


def check_bounds(con, name, counts, min_count):
    """`counts` are those of every itemset that occurs. Returns each anchor's bound."""
    state = catalog.load(engine_for(con), name).state
    items = stored_rows(con, name, "items", ["code", "item", "ceiling"])
    item_of, code_of = {row[0]: row[1] for row in items}, {row[1]: row[0] for row in items}
    ceilings = {code: state.ceiling if state.has_one_ceiling else own for code, _, own in items}

    members, stored, extended = {0: ()}, {}, set()
    rows = stored_rows(con, name, "itemsets", ["size", "id", "parent", "item", "items", "count"])
    for size, id, parent, code, spelled, count in sorted(rows, key=lambda row: row[:2]):
        assert id not in members
        itemset = members[id] = tuple(sorted([*members[parent], item_of[code]]))
        assert (size, id >> 32) == (len(itemset), max(map(code_of.get, itemset)))
        assert itemset not in stored and count == counts[itemset], itemset
        stored[itemset] = count
        if spelled is not None:
            assert tuple(spelled) == itemset
            extended.add(itemset)

    def is_candidate(itemset):
        anchor, *others = sorted(itemset, key=code_of.get, reverse=True)
        siblings = [[anchor, *others[:-1]], [anchor, *others[:-2], *others[-1:]]]
        return len(others) < 2 or all(tuple(sorted(one)) in extended for one in siblings)

    assert all(map(is_candidate, stored))
    bounds = defaultdict(int)
    for itemset, count in counts.items():
        anchor = max(map(code_of.get, itemset))
        if (item_of[anchor],) not in stored:
            bounds[anchor] = counts[item_of[anchor],]
        elif itemset not in stored and is_candidate(itemset):
            assert count <= ceilings[anchor], itemset
            bounds[anchor] = max(bounds[anchor], ceilings[anchor])
        elif itemset in stored and itemset not in extended:
            bounds[anchor] = max(bounds[anchor], count)
    for itemset, count in counts.items():
        if itemset not in extended:
            assert count <= bounds[max(map(code_of.get, itemset))], itemset
    assert max(bounds.values(), default=0) <= state.ceiling < min_count
    return bounds
