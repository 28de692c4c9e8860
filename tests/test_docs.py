import pytest

from tests.pages import run_page
from tests.support import ROOT

# These need a server or dbt, so the tests that start those run them.
RUN_ELSEWHERE = {"postgres.md", "spark.md", "dbt.md"}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name not in RUN_ELSEWHERE], ids=lambda page: page.name
)
def test_every_block_runs(page, tmp_path):
    run_page(page, tmp_path)
