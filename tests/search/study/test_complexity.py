import pytest

from fdsic_hw import load_spec
from fdsic_hw.search.study.counting import count_operations, datapath_counts
from fdsic_hw.spec import FORMS
from support.cli import fdsic, fdsic_json

TABLE_I = {
    "linear-lms": (6, 47, 21, 0, 0),
    "wlmp-lms": (72, 509, 219, 0, 0),
    "wlmp-rls": (72, 34_668, 16_092, 72, 0),
    "mbnn-ftrl": (22, 657, 391, 40, 22),
}
KEYS = ("params", "add", "mult", "div", "sqrt")


def test_the_papers_table():
    counts = fdsic_json("complexity")
    for canceller, column in TABLE_I.items():
        assert counts[canceller]["paper"] == dict(zip(KEYS, column, strict=True))
    assert counts["mbnn-pnlms"]["paper"] is None
    assert "34,668" in fdsic("complexity", "--canceller", "wlmp-rls").stdout


def test_other_sizes_follow_the_formulas_and_the_mbnn_is_not_made_up():
    counts = fdsic_json("complexity", "--taps", 32, "--order", 3)
    assert counts["wlmp-lms"]["paper"]["mult"] == 3 * (2 * 192 + 1)
    assert counts["mbnn-ftrl"]["paper"] == dict(
        zip(KEYS, (132, None, None, None, 132), strict=True)
    )
    assert counts["mbnn-ftrl"]["datapath"]["div"] == counts["mbnn-ftrl"]["datapath"]["sqrt"] == 132


def test_the_count_of_the_linear_datapath_is_what_its_equations_give():
    """A tap has two products of 3 + 5 and two complex sums; a sample two differences and mu e."""
    counts = count_operations(load_spec(canceller="linear-lms", taps=7))
    assert counts == (14, 7 * (2 * 5 + 2 * 2) + 4, 7 * 2 * 3 + 2, 0, 0)


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_formula_for_many_taps_equals_the_count(form):
    spec = load_spec(**form._asdict(), taps=6, order=3)
    assert datapath_counts(spec) == count_operations(spec)
