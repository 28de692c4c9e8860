"""The rules of docs/architecture.md that a test can hold."""

import ast

from tests.support import ROOT

# A part may import those after it.
LAYERS = [
    *["__main__", "cli", "dbt", "__init__", "calls", "sql_api", "api"],
    *["maintenance", "verification", "reports", "datasets", "delta", "sources", "files", "mining"],
    "readers",
    *["store", "display", "engines", "templates", "settings", "options", "declaration", "domains"],
    *["periods", "printed", "vocabulary", "replacement", "results", "tuning", "errors"],
]


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    upward = []
    for path in (ROOT / "imsc_sql").rglob("*.py"):
        part = path.relative_to(ROOT / "imsc_sql").parts[0].removesuffix(".py")
        for name in imports_of(path):
            package, target, *_ = [*name.split("."), ""]
            layer = target if target in LAYERS else "__init__"
            if package == "imsc_sql" and LAYERS.index(layer) < LAYERS.index(part):
                upward.append((path.name, name))
    assert upward == []


def test_every_template_says_what_it_is_for():
    templates = (ROOT / "sql").rglob("*.sql")
    assert [path.name for path in templates if not path.read_text("utf-8").startswith("{#")] == []
