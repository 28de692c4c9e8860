"""Whatever the project's own parsers are given, they give a result or an ImscError.

IMSC_FUZZ_ROUNDS multiplies the number of inputs, for a longer search.
"""

import os
import random
from contextlib import suppress
from pathlib import Path

import pytest

from imsc_sql import ImscError, printed
from imsc_sql.files import arff
from imsc_sql.files.locations import Location
from imsc_sql.periods import Period
from imsc_sql.settings import Settings
from tests.files.samples import write
from tests.sources.test_sources import opened

ROUNDS = int(os.environ.get("IMSC_FUZZ_ROUNDS", "1"))
PIECES = [*"\"'\\{}[](),;:%@?-+.=/_ \t\n\0é٣²", "NA", "e99", "9" * 30, "-2", "nan", "inf", "c("]

ARFF = [
    "@relation r\n@attribute a {t}\n@attribute 'b c' real\n@attribute d {x,'y z'}\n@data\n"
    "t,1.5,x\n?,2,'y z',{1}\n{1 3, 2 'y z'} % note\n"
]
FILES = [
    *ARFF,
    "@ITEM=1=a\n1 -1 2 -1 -2\n1 -1 -2\n",
    "1 2:9:4 5\n1:3:3\n",
    'id;items\n1;{a,"b c"}\n2;c("a", "b")\n3;[\'a\' \'b\']\n',
    "['a', 'b']\n('a',)\n",
    '"id","item"\n"1",10,"a"\n"2",NA,NA\n',
    ",itemList\n1,a,b\n2,a\n",
    "sex,age,ok\nf,1.5,true\nm,2,false\nf,2,\n",
]
OPTIONS = {
    "min_support": ["0.5%", "1/3", "1e-3"],
    "min_count": ["10", "1e3"],
    "reserve": ["0.2", "auto"],
    "keep_last": ["90 days", "3 months", "12"],
    "bins": ["3", "age=30,45.5", "age=[1e3]", '{"age": [30, 45], "n": 4}'],
}


def damaged(samples, count):
    """Samples with pieces put in, cut out or repeated, some of them thousands of times."""
    chance = random.Random(15)
    for _ in range(count * ROUNDS):
        text = chance.choice(samples)
        for _ in range(chance.randint(1, 3)):
            start = chance.randint(0, len(text))
            end = start + chance.choice([0, 0, 1, 3, 20])
            piece = chance.choice(["", text[start:end] * 2, *chance.sample(PIECES, 4)])
            text = text[:start] + piece * chance.choice([*[1] * 15, 5000]) + text[end:]
        yield text


def share_accepted(read, texts):
    outcomes = []
    for text in texts:
        outcomes.append(False)
        with suppress(ImscError):
            read(text)
            outcomes[-1] = True
    return sum(outcomes) / len(outcomes)


@pytest.mark.parametrize("name", OPTIONS)
def test_options(name):
    def read(text):
        settings = Settings().updated({name: text, "event_time": "at"})
        if settings.keep_last:
            assert Period.parse(settings.keep_last).before(10**15) < 10**15

    assert 0 < share_accepted(read, damaged(OPTIONS[name], 300)) < 1


def test_arff():
    def read(text):
        attributes = []
        for row in arff.read_rows(Location("a"), Path(write("a", text)), attributes, set()):
            assert len(row) == len(attributes)

    assert 0 < share_accepted(read, damaged(ARFF, 300)) < 1


def test_lists_in_cells():
    cells = damaged(['{a,"b c"}', 'c("a", "b")', "[np.str_('a') 'b']"], 300)
    assert {printed.are_lists([cell], None) for cell in cells} == {True, False}


def test_whole_files(con):
    def read(text):
        try:
            opened(con, write("a.txt", text))
        except ImscError as error:
            assert "failed in step" not in str(error), text[:500]
            raise

    assert 0 < share_accepted(read, damaged(FILES, 30)) < 1
