"""Rules and condensed sets by definition, in fractions. It shares no code with the product."""

from fractions import Fraction
from itertools import combinations
from math import comb, inf


def parts(items):
    """The non-empty proper subsets."""
    return [part for size in range(1, len(items)) for part in combinations(items, size)]


def condensed(counts, baskets, kind):
    def larger(items):
        return [count for other, count in counts.items() if set(items) < set(other)]

    keeps = {
        "all": lambda items: True,
        "closed": lambda items: counts[items] not in larger(items),
        "maximal": lambda items: not larger(items),
        "generators": lambda items: counts[items] not in [baskets, *map(counts.get, parts(items))],
    }[kind]
    return {items: count for items, count in counts.items() if keeps(items)}


def p_value(baskets, left, right, both):
    ways = sum(
        comb(left, shared) * comb(baskets - left, right - shared)
        for shared in range(both, min(left, right) + 1)
    )
    return Fraction(ways, comb(baskets, right))


def measures(baskets, left, right, both):
    a, c, ac = (Fraction(count, baskets) for count in (left, right, both))
    confidence = ac / a
    zhang_divisor = max(ac * (1 - a), a * (c - ac))
    return {
        "count": both,
        "support": ac,
        "confidence": confidence,
        "lift": confidence / c,
        "antecedent_support": a,
        "consequent_support": c,
        "leverage": ac - a * c,
        "conviction": inf if confidence == 1 else (1 - c) / (1 - confidence),
        "zhangs_metric": (ac - a * c) / zhang_divisor if zhang_divisor else 0,
        "jaccard": ac / (a + c - ac),
        "certainty": 0 if c == 1 else (confidence - c) / (1 - c),
        "kulczynski": (ac / a + ac / c) / 2,
        "p_value": p_value(baskets, left, right, both),
    }


def all_rules(counts, baskets):
    """The measures of every rule, by (antecedent, consequent)."""
    return {
        (left, right): measures(baskets, counts[left], counts[right], count)
        for items, count in counts.items()
        for left in parts(items)
        for right in [tuple(item for item in items if item not in left)]
    }


def rules(
    counts,
    baskets,
    min_confidence=0.5,
    min_lift=0,
    max_consequent=1,
    antecedent=(),
    consequent=(),
    non_redundant=False,
    max_p_value=1,
    order_by="lift",
    top=None,
    antecedent_any=(),
    consequent_any=(),
    without=(),
    min_size=0,
    max_size=inf,
    min_count=0,
    target=None,
):
    """The rows of the reader, in its order."""
    every = all_rules(counts, baskets)
    rows = [
        {"antecedent": list(left), "consequent": list(right), **rule}
        for (left, right), rule in every.items()
        if rule["confidence"] >= Fraction(str(min_confidence))
        and rule["lift"] >= Fraction(str(min_lift))
        and rule["p_value"] <= Fraction(str(max_p_value))
        and len(right) <= (max_consequent or inf)
        and set(antecedent) <= set(left)
        and set(consequent) <= set(right)
        and (not antecedent_any or set(antecedent_any) & set(left))
        and (not consequent_any or set(consequent_any) & set(right))
        and not set(without) & {*left, *right}
        and min_size <= len(left + right) <= max_size
        and rule["count"] >= min_count
        and (not target or all(item.lower().startswith(f"{target.lower()}=") for item in right))
        and not (
            non_redundant
            and any(every[part, right]["confidence"] >= rule["confidence"] for part in parts(left))
        )
    ]
    rows.sort(key=lambda row: (row["antecedent"], row["consequent"]))
    rows.sort(key=lambda row: (row[order_by], row["confidence"], row["count"]), reverse=True)
    return rows[:top]


def recommendations(counts, baskets, basket, min_confidence):
    fitting = [
        rule
        for rule in rules(counts, baskets, min_confidence)
        if set(rule["antecedent"]) <= set(basket) and rule["consequent"][0] not in basket
    ]
    fitting.sort(
        key=lambda r: (-r["confidence"], -r["count"], len(r["antecedent"]), r["antecedent"])
    )
    best = {rule["consequent"][0]: rule for rule in reversed(fitting)}
    ranked = sorted(
        best.items(), key=lambda pair: (-pair[1]["confidence"], -pair[1]["lift"], pair[0])
    )
    return [
        (item, float(rule["confidence"]), float(rule["lift"]), rule["antecedent"])
        for item, rule in ranked
    ]
