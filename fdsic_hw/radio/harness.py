"""The module that the wrapper's bench drives."""

from collections.abc import Mapping

from fdsic_hw.hdl.job import TIMESCALE
from fdsic_hw.radio.layout import MAX_DELAY, Layout
from fdsic_hw.radio.rendering import render
from fdsic_hw.radio.script import COMPLAINT, USER_BITS
from fdsic_hw.radio.top import RADIO
from fdsic_hw.spec import Spec
from fdsic_hw.vectors.naming import DEFAULT_NAME, named
from fdsic_hw.vectors.parameters import core_parameters

HARNESS = "fdsic_radio_harness"
_PAYLOADS = {
    "s_axis_tvalid": ("s_axis_tdata", "s_axis_tlast", "s_axis_tuser"),
    "s_axil_awvalid": ("s_axil_awaddr", "s_axil_awprot"),
    "s_axil_wvalid": ("s_axil_wdata", "s_axil_wstrb"),
    "s_axil_arvalid": ("s_axil_araddr", "s_axil_arprot"),
}
_OTHERS = (
    *("clk", "rst", "s_axis_tready"),
    *(f"m_axis_t{name}" for name in ("valid", "ready", "data", "last", "user")),
    *(f"s_axil_{channel}ready" for channel in ("aw", "w", "b", "ar", "r")),
    *(f"s_axil_{name}" for name in ("bvalid", "bresp", "rvalid", "rresp", "rdata")),
)


def library_prefix(name: str) -> str:
    """How the names of the wrapper's inner modules start in the export `name`."""
    return RADIO if name == DEFAULT_NAME else f"{name}_{RADIO}"


def harness(spec: Spec, name: str, seed: int, parameters: Mapping[str, int]) -> str:
    return render(
        "harness.sv",
        Layout(spec),
        module=named(RADIO, name),
        library=library_prefix(name),
        parameters=parameters,
        core_parameters=core_parameters(spec),
        payloads=_PAYLOADS,
        others=_OTHERS,
        user_bits=USER_BITS,
        complaint=COMPLAINT,
        max_delay=MAX_DELAY,
        timescale=TIMESCALE,
        seed=seed % 2**31,
    )
