"""Files as R, Weka, SPMF, database dumps and print() write them."""

import warnings

import pytest

from imsc_sql import ImscError, ImscWarning, maintain
from tests.files.samples import write
from tests.sources.test_sources import baskets_of, opened
from tests.support import counts, found

pytestmark = pytest.mark.filterwarnings("error::imsc_sql.ImscWarning")

TWO = [["bread"], ["bread", "jam"]]
ARFF = """\
% A comment
@RELATION s
@Attribute bread {t}
@attribute 'red jam'\t{ t } % Another
@attribute total{low,'very, \\'very\\' high'}

@DATA
"""
HIGH = "total=very, 'very' high"


@pytest.mark.parametrize(
    ("name", "text", "arguments"),
    [
        ("a.csv", '"bread,jam"\n"bread"\n', {"separator": ","}),
        ("a.csv", 'order_id,items\n1,"{bread,jam}"\n2,"{bread}"\n', {}),
        ("a.csv", 'items\n"c(""bread"", ""jam"")"\n"bread"\n', {}),
        ("a.txt", "['bread', 'jam']\n['bread']\n", {}),
        ("a.csv", "items\n{bread,jam}\n{bread}\n", {"separator": ","}),
        ("a.tsv", "order_id\tproduct\n1\tbread\n1\t\\N\n1\tjam\n2\tbread\n", {}),
        ("a.csv", 'bread,-,"jam"\nbread,"?", ?\n', {"null_values": ["?", "-"]}),
        ("a.csv", '"order_id","product"\n"1",10,"bread"\n"2",10,"jam"\n"3",11,"bread"\n', {}),
        (
            "a.txt",
            '"order_id" "product"\n"1" 10 "bread"\n"2" 10 "jam"\n"3" 11 "bread"\n"4" 11 NA\n',
            {"delimiter": "space"},
        ),
        ("a.csv", '"","V1","V2"\r\n"1","bread","jam"\r\n"2","bread",NA\r\n', {"layout": "basket"}),
        ("a.csv", "items\nbread,jam\nbread\n", {}),
        ("a.csv", "Items,\nbread,jam\nbread,\n", {"header": True}),
        ("a.csv", ",itemList\n1,bread,jam\n2,bread\n", {}),
        ("a.csv", ",itemList\n1,bread,jam\n2,bread\n", {"separator": ",", "layout": "basket"}),
        ("a.txt", "@ITEM=1=bread\n@ITEM=2=jam\n1 -1 2 -1 -2\n1 -1 -2\n", {}),
    ],
)
def test_two_baskets(con, name, text, arguments):
    assert baskets_of(con, write(name, text), **arguments) == TWO


@pytest.mark.parametrize(
    "text",
    [
        "1 -1 2 -1 -2\n1 -1 -2\n",
        "1 2:9:4 5\n1:3:3\n",
        "<0> 1 -1 <1> 2 -1 -2\n<0> 1 -1 -2\n",
        "1[4] 2[5] -1 -2  SUtility:9\n1[3] -1 -2  SUtility:3\n",
    ],
)
def test_the_marks_of_spmf_are_no_items(con, text):
    assert baskets_of(con, write("a.txt", text)) == [["1"], ["1", "2"]]


def test_a_whole_line_in_quotes_is_one_item_only_with_a_warning(con):
    with pytest.warns(ImscWarning, match="separator=','"):
        assert baskets_of(con, write("a.csv", '"a,b"\n"a,c"\n')) == [["a,b"], ["a,c"]]


def test_a_bare_na_is_null_where_all_text_is_quoted(con):
    text = '"order_id","product"\n1,"bread"\n1,NA\nNA,"jam"\n2,"NA"\n2,"a,NA,\nNA"\n'
    with pytest.warns(ImscWarning, match="Skipped 1 row") as caught:
        run = maintain(con, "m", source=write("a.csv", text), min_count=1)
    assert (run.baskets, len(caught)) == (2, 1)
    assert baskets_of(con, "a.csv") == [["NA", "a,NA,\nNA"], ["bread"], ["jam"]]


@pytest.mark.parametrize("word", ["NA", "NULL", "nan"])
@pytest.mark.parametrize("text", ["order_id,product\n1,a\n1,{}\n2,a\n", "a,{}\na\n"])
def test_a_word_for_null_stays_an_item_with_a_warning(con, word, text):
    write("a.csv", text.format(word))
    with pytest.warns(ImscWarning, match=f"null_values='{word}'"):
        assert sorted([word, "a"]) in baskets_of(con, "a.csv")
    assert sorted([word, "a"]) in baskets_of(con, "a.csv", null_values="")
    assert baskets_of(con, "a.csv", null_values=word) == [["a"], ["a"]]


def test_such_a_word_in_a_column_that_is_not_read_is_no_matter(con):
    assert baskets_of(con, write("a.csv", "order_id,product,note\n1,banana,NA\n")) == [["banana"]]


@pytest.mark.parametrize(
    "rows",
    [
        "t,t,'very, \\'very\\' high'\n% Between\nt, ?, low\n?,?,?\n",
        "{0 t, 1 t, 2 'very, \\'very\\' high'}\n{0 t}, {1}\n{2 ?} % After\n",
    ],
    ids=["dense", "sparse"],
)
def test_arff(con, rows):
    expected = [[], ["bread", "red jam", HIGH], ["bread", "total=low"]]
    assert baskets_of(con, write("a.arff", ARFF + rows)) == expected


def test_arff_says_which_columns_are_numbers(con):
    text = "@relation s\n@attribute n numeric\n@attribute c {1,2}\n@data\n{}\n02.50,2\n"
    expected = [["c=1", "n=[-inf,2.5)"], ["c=2", "n=[2.5,inf)"]]
    assert baskets_of(con, write("a.arff", text)) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.arff", ARFF + "t,t,middle\n", "Line 8 .*'middle' for 'total'"),
        ("a.arff", ARFF + "t,t\n", "Line 8 .* 3 attributes"),
        ("a.arff", ARFF + "{3 t}\n", "Line 8 .*'3 t'"),
        ("a.arff", ARFF + "t,t,low,{5}\n", "weight 5"),
        ("a.arff", ARFF + "t,t,'low\n", "never closes"),
        ("a.arff", "@relation s\n@attribute a relational\n", "Line 2 .*type"),
        ("a.arff", "@relation s\n@attribute a real\n", "before its @data"),
        ("a.csv", "order_id,date\n1,2024-01-01\n2,2024-01-02\n", "'order_id', 'date'"),
        ("a.csv", "order_id,sold\n1,31/01/2024\n2,01/02/2024\n", "'order_id', 'sold'"),
        ("a.csv", "order_id,qty\n1,2\n2,5\n", "'order_id', 'qty'"),
        ("a.csv", "order_id,product\n1,a\n2,b\0c\n", r"line 3, column 4 .*'2,b\\x00c'"),
        ("a.csv", "a,b\n1,0\n0,x\n1,1\n", r"'x' in the column 'b' \(line 3 .*`null_values`"),
        ("a.csv", "a,b,note\n1,0,\n0,1,late\n1,1,\n", r"'late' .* 'note' \(line 3 .*`columns`"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_refusal_says_where_and_what(con, name, text, message):
    with pytest.raises(ImscError, match=message):
        opened(con, write(name, text))


def test_columns_picks_those_of_a_one_hot_file(con):
    write("a.csv", "bread,jam,note\n1,0,\n1,1,late\n")
    assert baskets_of(con, "a.csv", layout="onehot", columns=["bread", "jam"]) == TWO


COUNTED = "Transaction,Item 1,Item 2\n2,bread,jam\n2,tea,milk\n1,bread,\n1,tea,\n"


@pytest.mark.parametrize("text", [COUNTED, "id,a,b\n2,1,1\n2,0,1\n1,1,0\n1,1,0\n"])
def test_rows_are_not_merged_on_a_guess(con, text):
    with pytest.warns(ImscWarning, match="each row is a basket. To merge"):
        assert maintain(con, "m", source=write("a.csv", text), min_count=1).baskets == 4
    assert maintain(con, "m").scenario == "unchanged"
    assert maintain(con, "m", basket=text.partition(",")[0]).baskets == 2


def test_lists_that_share_an_order_id_are_merged_with_a_warning(con):
    with pytest.warns(ImscWarning, match="merged into one basket"):
        baskets = baskets_of(con, write("a.csv", "order_id;items\n1;a\n1;b,c\n"), separator=",")
    assert baskets == [["a", "b", "c"]]


@pytest.mark.parametrize(
    ("start", "later", "baskets"),
    [
        ("tea,jam\nbread,\n", "bread,milk\nham,milk\n" * 6, 14),
        ("sex,town\nf,a\nm,a\nf,b\n", "".join(f"{n}x,{n}y\n" for n in range(30)), 33),
        ("who,what\n1,a\n2,b\n", "1,a\n2,b\n" * 9, 2),
        ("id,item1,item2\n1,a,b\n2,a,\n", "2,c,\n", 2),
    ],
    ids=["baskets", "answers", "pairs", "keyed"],
)
def test_a_file_that_grows_keeps_its_reading(con, start, later, baskets):
    maintain(con, "m", source=write("a.csv", start), min_count=1)
    write("a.csv", start + later)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert maintain(con, "m").baskets == baskets
        assert maintain(con, "m", source="a.csv").baskets == baskets


def test_a_list_of_one_is_a_list_where_there_were_lists(con):
    maintain(con, "m", source=write("a.csv", 'order_id,items\n1,"{a,b}"\n'), min_count=1)
    assert maintain(con, "m").scenario == "unchanged"
    maintain(con, "m", increment=write("b.csv", "order_id,items\n2,{a}\n"))
    assert found(con, "m") == counts("a:2 b:1 ab:1")
