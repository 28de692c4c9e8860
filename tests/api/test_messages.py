"""Errors and warnings point at the caller's line, not into the product."""

import pytest

import imsc_sql


def test_a_warning_is_in_the_name_of_the_caller():
    with pytest.warns(imsc_sql.ImscWarning) as notes:
        imsc_sql.mine([["a"], ["a"]]).maintain(exclude="b")
    assert {note.filename for note in notes} == {__file__}


def test_ipython_shows_an_error_with_only_the_line_that_caused_it():
    with pytest.raises(imsc_sql.ImscError) as caught:
        imsc_sql.mine("gone.csv")
    line, message = caught.value._render_traceback_()
    assert line.endswith(': imsc_sql.mine("gone.csv")')
    assert message == f"ImscError: {caught.value}"
