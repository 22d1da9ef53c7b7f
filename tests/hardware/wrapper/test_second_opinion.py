"""The sign-off's drivers are our own, so the wrapper also runs between cocotbext-axi's."""

import json

import pytest
from cocotb_tools.check_results import get_results

from fdsic_hw import Synthetic, load_spec, write_rtl
from fdsic_hw.hardware.rtl.ports import reference_interface
from fdsic_hw.hardware.simulation.cosim import run_benches
from fdsic_hw.hardware.simulation.job import Design, Job
from fdsic_hw.hardware.wrapper.address_map import Register
from fdsic_hw.hardware.wrapper.bench.script import OKAY, SLVERR
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.models.scoring.trial import Trial
from support.sources import edit
from support.wrappers import beats_of


def rounds(model, beats):
    weight = list(model.regmap.banks[-2].addresses(0))
    for writes in (
        [(Register.WINDOW, 7), (0, 1)],
        [(Register.DELAY, 2), *((a, a) for a in weight)],
    ):
        part = {"writes": [(*w, OKAY if model.write(*w) else SLVERR) for w in writes]}
        part |= {"samples": [b.data for b in beats], "users": [b.user % 2 for b in beats]}
        part["results"] = [beat.data for beat in model.stream(beats)]
        words = [(a, model.read(a)) for a in (*weight, *model.regmap.meters, 0x7C)]
        yield part | {"reads": [(a, w or 0, SLVERR if w is None else OKAY) for a, w in words]}


@pytest.mark.parametrize("faulty", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_wrapper_works_with_general_axi_drivers(tmp_path, faulty):
    spec, source = load_spec(canceller="linear-lms", streaming=True, taps=1), Synthetic(samples=30)
    files, trial = write_rtl(spec, tmp_path / "core", source), Trial.prepare(spec, source)
    if faulty:
        edit(tmp_path / "core/fdsic_radio_axil.sv", "rresp = failed ?", "rresp = !failed ?")
    script = rounds(WrapperModel(Initial.of(trial)), beats_of(spec, *next(trial.inputs())))
    (tmp_path / "rounds.json").write_text(json.dumps(list(script)))
    design = Design(
        build=tmp_path / "build",
        sources=files,
        includes=[],
        top="fdsic_radio",
        interface=reference_interface(spec),
    )
    job = Job(design=design, vectors=tmp_path, folder=tmp_path, bench="wrapper_bench", seed=0)
    job.work.mkdir()
    design.build.mkdir()
    run_benches([job], lambda _: None)
    assert get_results(job.results) == (1, int(faulty)), job.log.read_text()
