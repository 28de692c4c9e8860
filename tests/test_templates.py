import os
import random

import pytest
from sqlglot import exp

from imsc_sql import templates


def test_quoting_for_duckdb_is_sqlglots_and_comes_back_whole(con):
    draw = random.Random(0)
    texts = ["".join(draw.choices("a'\"\\\n\r\t\x1b $?%é😀-/*`", k=6)) for _ in range(200)]
    for value in [*texts, "", None, True, False, 0, -7, 2**70, 0.5, -1e-20, float("nan")]:
        assert templates.literal(value, "duckdb") == exp.convert(value).sql("duckdb")
    names = [templates.quote(text, "duckdb") for text in texts]
    assert names == [exp.to_identifier(text, quoted=True).sql("duckdb") for text in texts]
    cells = map("{} as {}".format, (templates.literal(text, "duckdb") for text in texts), names)
    result = con.sql(f"select {', '.join(cells)}")
    assert (result.columns, result.fetchall()) == (texts, [tuple(texts)])


@pytest.fixture
def rendered(tmp_path, monkeypatch):
    """Renders a text as a new process would, with the cache under tmp_path."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(templates, "SQL_ROOT", tmp_path)
    monkeypatch.setattr(templates, "_environment", templates._environment.__wrapped__)

    def render(text, dialect="duckdb"):
        for name in ("dialect", "common", "step"):
            (tmp_path / f"{name}.sql").write_text(text)
        return templates.render(dialect, "step").sql

    return render


def test_a_template_is_compiled_once_for_each_text_and_dialect(rendered, monkeypatch):
    assert rendered("old") == "old"
    assert rendered("{{ 'a' | name }}") == '"a"'
    assert rendered("{{ 'a' | name }}", "spark") == "`a`"
    monkeypatch.delattr("jinja2.Environment.compile")
    assert rendered("{{ 'a' | name }}") == '"a"'


def test_a_cache_that_is_damaged_or_cannot_be_made_does_no_harm(rendered, tmp_path, monkeypatch):
    rendered("text")
    files = list(tmp_path.glob("cache/imsc_sql/templates/*"))
    assert files
    for length in (-9, 20, 0):
        for file in files:
            file.write_bytes(file.read_bytes()[:length])
        assert rendered("text") == "text"
    monkeypatch.setenv("XDG_CACHE_HOME", str(files[0]))
    assert rendered("text") == "text"


def test_another_users_cache_is_left_alone(rendered, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: tmp_path.stat().st_uid + 1)
    assert rendered("text") == "text"
    assert not (tmp_path / "cache").exists()
