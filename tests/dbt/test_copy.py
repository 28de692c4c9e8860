from tests.support import ROOT


def test_the_package_at_its_old_place_is_the_same():
    def files(folder):
        paths = [*folder.rglob("*.sql"), *folder.rglob("*.yml")]
        return {path.relative_to(folder): path.read_bytes() for path in paths}

    package = files(ROOT / "dbt_package")
    assert package
    assert files(ROOT / "examples/dbt_package") == package, "Run: cp -r dbt_package examples/"
