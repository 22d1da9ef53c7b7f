"""How hard a design is pressed. The cocotb benches and the plain testbench keep the same pace."""

from fdsic_hw.spec import Spec

LONGEST_PAUSE = 150  # longer than a small core's sample, and than a unit's pipeline
QUIET_CLOCKS = 300
GIVE_UP_MISMATCHES = 1000
# The last FULL_RATE of every PAUSE_PERIOD samples meet no pause on either side.
PAUSE_PERIOD, FULL_RATE = 1024, 256
# After FIRST_STALL results, and again every STALL_PERIOD, the sink takes nothing until the design
# has refused an input for LONGEST_PAUSE clocks more than it ever did. The sink then stays slower
# than the source for twice as many results as were inside: a queue goes round twice while full.
FIRST_STALL, STALL_PERIOD = 8, 512
# Before one result in so many, ready goes up and down while it waits for valid.
FLICKER_ODDS = 8
# The first samples meet no pause, so that a register access must hold its own against the stream.
OPENING = 5
# A state signal that no core changes, so it can be read and written again while samples flow.
STEADY_SIGNAL = "dc"
# Read straight after the last input: the answer must wait for the updates that are in flight.
LEARNT_SIGNAL = "weight"
# One access in this many follows an idle clock; the others come back to back.
ACCESS_GAP_ODDS = 8
# Samples that may be taken while a register access waits. Any more, and a busy stream starves it.
MOST_OVERTAKING = 2
# A set with events ends with resets at each clock of a sample's work, as far as the time allows.
LEAST_RESETS = 4
# Before each, a core that takes this few clocks a sample gets enough to fill its pipeline.
PIPELINED, FILL = 4, 40
_SWEPT_WORDS = 16_000
_LEAST_PATIENCE = 20_000


def patience(spec: Spec) -> int:
    """Clocks without a transfer after which the design counts as stalled."""
    return _LEAST_PATIENCE + 8 * sum(info.count for info in spec.signals.values())


def most_resets(state_words: int) -> int:
    """Each costs a write and a read of the whole state."""
    return max(_SWEPT_WORDS // max(state_words, 1), LEAST_RESETS)


def samples_before_reset(spec: Spec) -> int:
    """The most that are sent before the reset in mid-stream. A unit's pipeline is to be full."""
    return 200 if spec.unit else 6
