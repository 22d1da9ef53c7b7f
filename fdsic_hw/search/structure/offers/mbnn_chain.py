"""`mbnn-chain` offers what the budget found, with one part less at a time, and a fold."""

from dataclasses import replace

from fdsic_hw.hardware.cost.speed import estimate_speed
from fdsic_hw.models.golden.chain_structure import shrinking
from fdsic_hw.search.structure.offers import Offer, Offered, Seen, worthwhile
from fdsic_hw.spec import Spec, load_spec
from fdsic_hw.spec.antennas import ONE_PAIR
from fdsic_hw.spec.blocks.chain_layout import MOST_FOLD, ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import BLOCK


class ChainOffer(Offer):
    def structures(self, seen: Seen, linear: bool) -> list[Offered]:
        """A receiver costs as much as many taps, so the sizes without one are tried apart."""
        assert seen.recording.excerpts, "every source gives them"
        excerpts, found = seen.recording.excerpts(), list[Offered]()
        antennas = "auto" if seen.recording.antennas == ONE_PAIR else seen.recording.antennas
        for receiver in ("auto", False):
            start = load_spec(
                canceller=BLOCK.name, settings={"antennas": antennas, "receiver": receiver}
            )
            trail = [
                _offered(*each) for each in shrinking(start, excerpts, not seen.recording.measured)
            ]
            found += [each for each in worthwhile(trail[::-1]) if each not in found]
            if not trail[0].keys["receiver"]:
                break
        return found

    def paced(self, spec: Spec, rate: float) -> Spec:
        """With the largest fold that reaches the rate, and the shortest lag that this allows."""
        for fold in range(MOST_FOLD, 0, -1):
            folded = replace(spec, layout=spec.layout.changed(fold=fold))
            if estimate_speed(folded).msps >= rate:
                break
        return replace(
            folded, layout=folded.layout.changed(lag=ChainShape.of(folded.shape).least_lag)
        )


def _offered(spec: Spec, expected_db: float) -> Offered:
    keys = {"order": spec.order, **spec.layout.model_dump(mode="json")}
    return Offered(keys, expected_db, sum(ChainShape.of(spec.shape).weight_counts.values()))


OFFER = ChainOffer()
