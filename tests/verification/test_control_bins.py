"""A bin of control, of one place or of a product is covered only by its very case."""

import numpy as np
import pytest

from fdsic_hw import load_spec
from fdsic_hw.base.progress import SILENT
from fdsic_hw.jobs.vectors import write_stimulus
from fdsic_hw.spec import FORMS
from fdsic_hw.verification.coverage.bins import bins_of, doubtful_of
from fdsic_hw.verification.coverage.measure import unseen
from fdsic_hw.verification.coverage.result import CONDITIONS, COUNTERS, PRODUCTS
from fdsic_hw.verification.suite.script import Script
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.read import read_set

LIVE = load_spec(canceller="mbnn-live", taps=1, order=3, settings={"lag": 4})
OUTPUTS = ("estimate_re", "estimate_im", "residual_re", "residual_im")
QUIET = (100, 50, 20, 10)
LEARNING = {"adapt": 1, "mantissa": 1, "exponent": 8}


@pytest.fixture
def shown(tmp_path_factory):
    def bins_shown(*steps, spec=LIVE):
        """Each step writes whole signals, and feeds one sample. The state is read after it."""
        registers = Registers(spec)
        script = Script(spec, np.zeros(len(registers), dtype=np.int64))
        script.section("steps")
        for words in steps:
            state = script.state
            for name in words.keys() - {"sample"}:
                state[registers.spans[name]] = words[name]
            script.load(state)
            script.feed(np.array([words.get("sample", QUIET)]))
            script.read()
        folder = tmp_path_factory.mktemp("set")
        write_stimulus(folder, script.stimulus("directed", 0), False, SILENT)
        bins = [item for item in (*bins_of(spec), *doubtful_of(spec)) if not item.impossible]
        seen = set(bins) - unseen([read_set(folder)], bins, OUTPUTS, True)
        return {(item.name, item.case) for item in seen}

    return bins_shown


def test_each_guard_of_a_restart_must_hold_it_back_alone(shown):
    frozen = ("weight in guard", "written without s.adapt.read(0).code == 1")
    early, wiped = (
        ("weight in guard", "written without restarting"),
        ("weight in guard", "never written"),
    )
    for words, wanted in (
        ({"adapt": 0, "harm": 64}, {frozen}),
        ({"adapt": 1, "harm": 63}, {early}),
        ({"adapt": 1, "harm": 64}, {wiped}),
        ({"adapt": 0, "harm": 63}, set()),  # neither decides alone
        ({"adapt": 0, "harm": 64, "weight": 0}, set()),  # nothing to lose
    ):
        assert shown({"weight": 1000, **words}) & {frozen, early, wiped} == wanted, words


def test_each_end_of_each_input_is_a_condition(shown):
    def ends(sample):
        found = shown({"sample": sample})
        return {name for name, case in found if "at_limit" in name and case == "never holds"}

    assert ends(QUIET) == set()
    low, high = LIVE.format_of("rx").low, LIVE.format_of("rx").high
    assert ends((1, 2, 3, low)) == {"im == low, in at_limit(s.rx, 0) in is_heeded"}
    assert ends((1, 2, high, low)) == set()  # each hides the other


def test_a_counter_must_pass_its_end_twice(shown):
    def wraps(*turns):
        found = shown(*({**LEARNING, "turn": turn} for turn in turns))
        return {case for name, case in found if "% BLOCK_SAMPLES" in name}

    assert wraps(510) == set()
    assert wraps(511, 510) == {"stays at its end"}
    assert wraps(511, 511) == {"stays at its end", "stays at its end the second time"}


def test_each_place_where_a_signal_is_rounded_has_its_own_bins(shown):
    def overflows(weights):
        found = shown({**LEARNING, "gain": 7, "direction": 1, "pending": 1, "weight": weights})
        return {
            n for n, case in found if n.startswith("weight_re") and case == "overflow at the top"
        }

    top = LIVE.format_of("weight").high
    assert overflows([top, 0, 0, 0, 0, 0]) == {"weight_re in descend (1 of 2)"}
    assert overflows([0, 0, 0, 0, top, 0]) == {"weight_re in descend (2 of 2)"}


def test_a_products_top_bit_needs_all_four_parts_at_their_lowest(shown):
    low = LIVE.format_of("pending").low

    def top_bits(mantissa):
        found = shown({**LEARNING, "mantissa": mantissa, "pending": low})
        return {name for name, case in found if case == "loses its top bit"}

    assert len(top_bits(-2)) == 2 and top_bits(-1) == top_bits([-2, 1] * 4) == set()


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_form_has_these_bins_and_no_two_share_a_name(form):
    spec = load_spec(**form._asdict())
    bins = [*bins_of(spec), *doubtful_of(spec)]
    assert len({(item.name, item.case) for item in bins}) == len(bins)
    groups = {item.group for item in bins if not item.impossible}
    assert CONDITIONS in groups and (COUNTERS in groups) == ("turn" in spec.signals)
    assert PRODUCTS in {item.group for item in bins}


@pytest.mark.parametrize("streaming", [False, True])
def test_a_product_of_words_that_each_sample_computes_is_no_bin(streaming):
    spec = load_spec(canceller="mbnn-pnlms", streaming=streaming)
    assert sum("cmul3(correction," in item.name for item in doubtful_of(spec)) == 1
    assert not any("cmul3(correction," in item.name for item in bins_of(spec))
