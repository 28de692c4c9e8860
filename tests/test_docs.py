"""The docs are true: their code runs, their output is real, and their links lead somewhere."""

import inspect
import re
import subprocess

import pytest

import imsc_sql
from tests import reference
from tests.pages import IS_RECORDING, run_page
from tests.store.release import COMMIT
from tests.support import ROOT, exhaustive

# These need a server or dbt, so the tests that start those run them.
RUN_ELSEWHERE = {"postgres.md", "spark.md", "dbt.md"}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The release's pages that have code for DuckDB.
RELEASED = ["cli", "maintain", "pure-sql", "reading", "report", "scheduling", "sources", "sql"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if page.name not in RUN_ELSEWHERE], ids=lambda page: page.name
)
def test_every_block_runs(page, tmp_path):
    run_page(page, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", ["README.md", *exhaustive(*(f"docs/{name}.md" for name in RELEASED))]
)
def test_the_examples_of_the_release_run_unchanged(page, tmp_path):
    command = ["git", "archive", COMMIT, page, "examples"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"there is no git history here to take the release {COMMIT} from")
    subprocess.run(["tar", "-x"], cwd=tmp_path, input=archive.stdout, check=True)
    run_page(tmp_path / page, tmp_path / "work", examples=tmp_path / "examples")


@pytest.mark.skipif(IS_RECORDING, reason="it would record the wrong output")
def test_a_wrong_output_fails_its_page(tmp_path):
    page = tmp_path / "page.md"
    blocks = [
        ("python", "n = 1\nprint(n)"),
        ("text output", "1"),
        ("python continued", "print(n + 1)"),
        ("text output", "3"),
    ]
    page.write_text("".join(f"```{kind}\n{text}\n```\n" for kind, text in blocks))
    with pytest.raises(AssertionError, match=r"\n\s*-3\n\s*\+2\n"):
        run_page(page, tmp_path)


def test_the_reference_is_that_of_the_code():
    if IS_RECORDING:
        reference.PAGE.write_text(reference.page(), encoding="utf-8")
    assert reference.PAGE.read_text(encoding="utf-8") == reference.page(), (
        f"docs/api.md is stale. Run: {reference.COMMAND}"
    )


def test_the_reference_has_every_public_name():
    names = [name for section in reference.SECTIONS.values() for name in section]
    assert sorted(names) == imsc_sql.__all__, "Give each one place in tests/reference.py."
    assert [name for name in names if not inspect.getdoc(getattr(imsc_sql, name))] == []


def test_the_readme_lists_every_page():
    table = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Docs")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in table] == []


def test_every_link_leads_somewhere():
    def prose(page):
        return re.sub(r"(?ms)^```.*?^```$", "", page.read_text(encoding="utf-8"))

    def leads_somewhere(page, link):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not anchor or not target.exists():
            return target.exists()
        headings = re.findall(r"(?m)^#+ (.*)", prose(target).lower())
        return anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]

    broken = [
        f"{page.name}: {link}"
        for page in [*PAGES, ROOT / "CONTRIBUTING.md"]
        for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page))
        if not leads_somewhere(page, link)
    ]
    assert broken == []
