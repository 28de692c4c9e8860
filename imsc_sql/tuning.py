"""Every tuned number, with its reason. Each is about cost alone: any value gives the exact answer.

They were measured on DuckDB with two cores, on the series of `python -m benchmarks`.
"""

from fractions import Fraction

# The reserve

RESERVE_DEPTH = Fraction(1, 5)
"""Itemsets are extended from this far below the threshold. Deeper makes far more candidates."""
STORED_SHARE = Fraction(1, 2)
"""Of the count that extends an itemset, the share that stores it. A stored count moves by what
happened and a ceiling by the worst case, so storing deep keeps anchors quiet. It costs one row."""
KEPT_SHARE = Fraction(5, 8)
"""Of the count that stores an itemset, the share below which it is dropped again. The gap keeps
noise from dropping what was just stored."""
NEARLY_DUE_SHARE = Fraction(1, 2)
"""Once history must be scanned, anchors that have used this much of their reserve are mined too."""
WORN_CEILING_SHARE = Fraction(2, 3)
"""So are those whose ceiling has come this far from the count that stores. The ceilings of busy
anchors rise daily, and would otherwise fall due a few at a time, each time with a scan."""
FREE_RESERVE = 100_000
LINES_PER_RESERVE = 8
"""The automatic reserve may have FREE_RESERVE rows, and one more for so many lines that were mined.
It is there to save that scan, and on dense data would cost far more."""
EXTENSION_COST = 8
"""In that budget, what an extended itemset counts as: it has a list, words and candidates."""
SHALLOWEST_RESERVE = Fraction(1, 50)
"""A reserve over its budget is halved. Below this depth it would not outlast a refresh."""

# The search for the threshold of `top_itemsets`

FIRST_ANCHORS = 4
ANCHOR_GROWTH = 8
"""For k itemsets it starts with 4 √k anchors, which have 8 k pairs. Each round has 8 times as many,
so there are few scans of history, and the last has a threshold that is nearly final."""
MOST_TIES = 10_000
"""At one level. Up to here they are mined at once, which saves mining again at the end."""

# When a refresh gives way to a new mine

TRIFLING_BASKETS = 1000
"""Up to this many changed baskets, either way takes the same few milliseconds."""
MOST_REMOVED_SHARE = Fraction(1, 4)
MOST_ADDED_SHARE = Fraction(1)
"""Of the baskets that stay. Past these, counting the delta and then the due anchors costs more."""

# Memory

LINES_PER_BATCH = 2_000_000
"""On DuckDB, what one sort takes on: about 300 MB. Other engines spill well, and take all."""
MOST_SCANS = 8
"""Each batch of anchors scans history, so where memory allows there are no more batches."""
MEMORY_PER_LINE = 400
"""The bytes of memory_limit that a line of a batch may need, with room for the other tables."""
GROUPED_PER_SORTED = 6
"""Grouping lines into baskets takes a sixth of the memory of sorting them with their lists."""
PAIRS_PER_SLICE = 8_000_000
CANDIDATES_PER_SLICE = 1_000_000
"""A level is counted in slices of about a second, so that an explosion is stopped between two."""
CANDIDATES_WORTH_A_FORECAST = 100_000
"""With more than this ahead, it pays to look first whether an explosion is certain."""

# Words

WORD_BITS = 2048
"""Where an engine has bit strings. Wider makes fewer rows, but rare anchors leave it empty."""
DELTA_WORD_BITS = 256
"""In a delta, most anchors have a few hundred baskets at most."""
MOST_BITS_IN_WHOLE_WORDS = 2**29
"""With one word to an itemset, a level is a single self-join. The pairs may take 64 MB for that."""

# Using every core. DuckDB gives a small table to one thread, unless it is cut into parts.

ROWS_WORTH_A_PART = 15_000
MOST_PARTS = 8
