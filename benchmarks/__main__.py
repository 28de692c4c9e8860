"""python -m benchmarks: imsc_sql against the fastest miners, from the same DuckDB table."""

from benchmarks.bench import command
from benchmarks.cases import CASES

main = command(CASES)

if __name__ == "__main__":
    main()
