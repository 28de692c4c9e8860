"""Hands results to other libraries."""

from typing import Any

from imsc_sql.errors import ImscError, listing
from imsc_sql.results import fetch_rows

_SHARED_MEASURES = (
    *("support", "confidence", "lift", "leverage", "conviction"),
    *("zhangs_metric", "jaccard", "certainty", "kulczynski"),
)
# mlxtend's name for each of our columns, in its order.
_ITEMSETS = {"support": "support", "items": "itemsets"}
_RULES = {
    "antecedent": "antecedents",
    "consequent": "consequents",
    "antecedent_support": "antecedent support",
    "consequent_support": "consequent support",
    **{measure: measure for measure in _SHARED_MEASURES},
}
_LISTS = {"items", "antecedent", "consequent"}


def to_mlxtend(result: Any) -> Any:
    """The result of itemsets() or rules() as the pandas frame that mlxtend would have made.

    Itemsets become the frame of fpgrowth(use_colnames=True), which association_rules() accepts.
    Rules become the frame of association_rules(). The result may have been filtered or sorted.
    """
    try:
        import pandas
    except ImportError as error:
        raise ImscError("to_mlxtend() needs pandas. Install it: pip install pandas") from error

    columns = list(getattr(result, "columns", []))
    names = _RULES if "antecedent" in columns else _ITEMSETS
    if missing := [column for column in names if column not in columns]:
        raise ImscError(
            "to_mlxtend() takes the result of itemsets() or rules(), but this "
            f"{type(result).__name__} lacks the columns {listing(missing)}."
        )
    ours = pandas.DataFrame(fetch_rows(result), columns=columns)
    theirs = pandas.DataFrame(
        {
            name: ours[column].map(frozenset) if column in _LISTS else ours[column].astype(float)
            for column, name in names.items()
        }
    )
    if names is _RULES:
        # The share of baskets with no missing value, which here is all of them.
        theirs.insert(list(theirs.columns).index("leverage"), "representativity", 1.0)
    return theirs
