"""The registry: every canceller and every unit, by name."""

from fdsic_hw.spec.block import Block, Canceller
from fdsic_hw.spec.blocks import linear_lms, mbnn_ftrl, mbnn_pnlms, units, wlmp_lms, wlmp_rls

CANCELLERS: dict[str, Canceller] = {
    block.name: block
    for block in (
        mbnn_ftrl.BLOCK,
        wlmp_lms.BLOCK,
        wlmp_rls.BLOCK,
        linear_lms.BLOCK,
        mbnn_pnlms.BLOCK,
    )
}
UNITS: dict[str, Block] = {block.name: block for block in units.BLOCKS}
DEFAULT_CANCELLER = mbnn_ftrl.BLOCK.name
