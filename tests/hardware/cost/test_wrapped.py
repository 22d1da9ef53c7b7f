"""When a wrapped core is placed again."""

import pytest

from fdsic_hw.hardware.cost import wrapped
from fdsic_hw.hardware.synth.devices import device_named
from fdsic_hw.hardware.synth.routing import NEXTPNR_LOG


@pytest.mark.parametrize(
    ("clocks", "best", "tried"),
    [
        ([61, 70], 1, 1),
        ([57, None, 62, 70], 3, 3),
        ([57, 59, 40, 58], 2, 4),
        ([45, 70], 1, 1),  # too far off to be chance
    ],
)
def test_a_near_miss_is_placed_again(tmp_path, monkeypatch, clocks, best, tried):
    def routed_clock(build, seed, die):
        seeds.append(seed)
        (build / NEXTPNR_LOG).write_text(f"Critical path report for clock\n Net core.n{seed} (1,1)")
        return clocks[seed - 1]

    seeds = []
    monkeypatch.setattr(wrapped, "routed_clock", routed_clock)
    found = wrapped._fastest(tmp_path, device_named("ecp5-25f"), 60)
    assert found == (clocks[best - 1], f"n{best}") and len(seeds) == tried
