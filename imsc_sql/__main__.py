"""`python -m imsc_sql` is the `imsc` command."""

from imsc_sql.cli import main

if __name__ == "__main__":
    main(prog_name="imsc")
