"""The item table, dimensions and values: what is refused, and what costs no mining."""

from decimal import Decimal

import pytest

import imsc_sql
from imsc_sql import ImscError, ImscWarning
from tests.mining.invariant import stored_rows
from tests.support import counts, fill, found, traced

pytestmark = pytest.mark.slow

NAMED = {"item_table": "products", "label": "name", "min_count": 1}


@pytest.fixture
def shop(con):
    fill(con, "shop", "ab a")
    con.execute(
        "create table products as "
        "from (values ('a', 'Apple', 'fruit'), ('b', 'Apple', 'fruit')) as t (sku, name, aisle)"
    )
    return con


def labels(con):
    return dict(stored_rows(con, "shop", "labels", ["item", "label"]))


def test_a_changed_name_costs_no_mining(shop):
    imsc_sql.maintain(shop, "shop", **NAMED)
    shop.execute("update products set name = 'Pear' where sku = 'b'")
    with traced() as statements:
        assert imsc_sql.maintain(shop, "shop").scenario == "unchanged"
    assert not any(statement.step.startswith("mining/") for statement in statements)
    assert labels(shop) == {"a": "Apple", "b": "Pear"}


def test_a_product_that_was_never_sold_moves_nothing(shop):
    imsc_sql.maintain(shop, "shop", **NAMED, groups="aisle")
    shop.execute("insert into products values ('c', 'Cod', 'fish')")
    assert imsc_sql.maintain(shop, "shop").scenario == "unchanged"


def test_groups_are_switched_on_and_off_without_the_source(shop):
    imsc_sql.maintain(shop, "shop", increment="shop", **NAMED)
    imsc_sql.maintain(shop, "shop", groups="aisle")
    assert found(shop, "shop") == counts("a:2 b:1 ab:1") | {("aisle=fruit",): 2}
    imsc_sql.maintain(shop, "shop", groups=None)
    assert found(shop, "shop") == counts("a:2 b:1 ab:1")
    assert imsc_sql.verify(shop, "shop")


def test_what_a_frame_said_stays_in_force(shop):
    imsc_sql.maintain(shop, "shop", **NAMED | {"item_table": shop.table("products")})
    shop.execute("drop table products")
    imsc_sql.maintain(shop, "shop")
    assert labels(shop) == {"a": "Apple", "b": "Apple"}
    with pytest.raises(ImscError, match="Pass `item_table` too"):
        imsc_sql.maintain(shop, "shop", groups="aisle")


def test_a_files_codes_name_items_that_are_numbers(con, tmp_path):
    (tmp_path / "products.csv").write_text("code;name\n007;Tea\nn/a;Bag\n")
    named = {"item_table": tmp_path / "products.csv", "label": "name"}
    imsc_sql.maintain(con, "shop", source=[[7], [7]], **named)
    imsc_sql.maintain(con, "shop")
    assert labels(con) == {"7": "Tea"}


@pytest.mark.parametrize(
    ("row", "settings", "message"),
    [
        ("'a', 'Other', 'fruit'", {}, "'a' has rows that differ"),
        ("'aisle=fruit', 'X', 'fish'", {"groups": "aisle"}, "has the name of a group"),
        ("'c', 'Cod', 'fish'", {"label": "nome"}, "no column 'nome' for `label`"),
        ("'c', 'Cod', 'fish'", {"label": None}, "item_table needs `label`"),
        ("'c', 'Cod', 'fish'", {"item_table": None}, "label needs item_table"),
    ],
)
def test_a_bad_item_table_is_refused(shop, row, settings, message):
    shop.execute(f"insert into products values ({row})")
    with pytest.raises(ImscError, match=message):
        imsc_sql.maintain(shop, "shop", **NAMED | settings)


def test_a_repeated_row_is_harmless_and_a_wrong_key_is_warned_of(shop):
    shop.execute("insert into products from products")
    with pytest.warns(ImscWarning, match="No item, such as 'a', has a label"):
        imsc_sql.maintain(shop, "shop", **NAMED, item_key="aisle")


def test_a_basket_with_two_values_of_a_dimension_is_refused(con):
    source = "from (values (7, 'a', 'N'), (7, 'b', 'S')) as t (basket, item, store)"
    with pytest.raises(ImscError, match="basket '7' has more than one value of 'store'"):
        imsc_sql.maintain(con, "shop", source=source, dimensions="store")


def test_a_files_amounts_are_exact_or_refused(con, tmp_path):
    file = tmp_path / "till.csv"
    file.write_text("basket;item;price\n1;a;0,10\n1;a;0.2\n1;b;\n")
    imsc_sql.maintain(con, "shop", source=file, value="price")
    assert stored_rows(con, "shop", "baskets", ["amount"]) == [(Decimal("0.3"),)]
    file.write_text("basket;item;price\n1;a;1,234\n")
    with pytest.raises(ImscError, match=r"'1,234' .* not clearly a number"):
        imsc_sql.maintain(con, "shop")


@pytest.mark.parametrize("arguments", [{}, {"increment": "shop"}])
def test_details_need_all_the_data(shop, arguments):
    imsc_sql.maintain(shop, "shop", increment="shop", basket="basket", item="item")
    with pytest.raises(ImscError, match="Pass all the data as `source`"):
        imsc_sql.maintain(shop, "shop", value="basket", **arguments)


@pytest.mark.parametrize("edit", ["store = 'S'", "price = 2"])
def test_verify_finds_an_edited_detail_behind_a_watermark(con, edit):
    con.execute(
        "create table shop as from (values (1, 'a', 'N', 1), (2, 'a', 'N', 1)) "
        "as t (basket, item, store, price)"
    )
    imsc_sql.maintain(con, "shop", watermark="basket", dimensions="store", value="price")
    assert imsc_sql.verify(con, "shop")
    con.execute(f"update shop set {edit} where basket = 1")
    assert not imsc_sql.verify(con, "shop")
