"""The estimates by which candidates are paced and ruled out."""

import re

import pytest

from fdsic_hw import load_spec
from fdsic_hw.hardware.cost.speed import estimate_speed
from fdsic_hw.hardware.synth.yosys import sustained_clocks
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.subject import wrapped_subject
from fdsic_hw.search.structure.candidates import paced
from fdsic_hw.spec import FORMS


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_clocks_a_sample_are_those_of_the_rtl(form, tmp_path):
    layout = {"fold": 3} if "fold" in form.block.layout.model_fields else {}
    spec = load_spec(**form._asdict(), taps=2, order=3, settings=layout)
    assert estimate_speed(spec).clocks == pytest.approx(sustained_clocks(tmp_path, spec), rel=0.03)


@pytest.mark.parametrize("rate", [0.5, 7, 20, 35])
def test_the_fold_is_the_largest_that_reaches_the_rate(rate):
    def speed(lag, fold):
        return estimate_speed(load_spec(canceller="mbnn-live", settings={"lag": lag, "fold": fold}))

    layout = paced(load_spec(canceller="mbnn-live"), rate).layout
    lag, fold = layout.lag, layout.fold
    assert speed(lag, fold).msps >= rate and speed(lag, fold) == speed(32, fold)
    assert fold == 16 or speed(32, fold + 1).msps < rate
    assert lag == 4 or speed(lag - 1, fold).mhz < speed(lag, fold).mhz


def test_every_port_of_the_wrapper_is_in_use_when_it_is_routed():
    subject = wrapped_subject(Initial.zeros(load_spec(canceller="linear-lms")))
    header = subject.files["fdsic_top.sv"].partition(");\n  wire")[0].replace("USER_BITS-1", "0")
    declared = re.findall(r"(input|output) +wire +(?:\[(\d+):0\])? *(\w+)", header)
    assert len(declared) == 31
    assert subject.ports == {n: (int(top or 0) + 1, way == "output") for way, top, n in declared}
