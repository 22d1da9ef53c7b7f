"""The templates of the wrapper's generated files."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fdsic_hw.hardware.wrapper.address_map import PAGE_BYTES, AddressMap, Register
from fdsic_hw.hardware.wrapper.beats import data_bits
from fdsic_hw.spec import Role
from fdsic_hw.spec.antennas import ONE_PAIR

_TEMPLATES = Environment(
    loader=PackageLoader("fdsic_hw.hardware.wrapper"),
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.filters["hex"] = lambda number, digits=8: f"{number:0{digits}x}"


def render(template: str, regmap: AddressMap, **values: Any) -> str:
    spec = regmap.spec
    return _TEMPLATES.get_template(f"{template}.j2").render(
        spec=spec,
        regmap=regmap,
        Register=Register,
        antennas=spec.shape.antennas,
        several=spec.shape.antennas != ONE_PAIR,
        page_bytes=PAGE_BYTES,
        in_bits=data_bits(spec, Role.INPUT),
        out_bits=data_bits(spec, Role.OUTPUT),
        **values,
    )
