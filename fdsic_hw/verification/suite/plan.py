"""Which sets a suite has."""

from collections.abc import Collection

from fdsic_hw.base.progress import Progress
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.verification.coverage.bins import bins_of, doubtful_of, extras_of
from fdsic_hw.verification.coverage.cases import Case
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.accesses import accesses
from fdsic_hw.verification.suite.closure import ROUNDS, witnesses
from fdsic_hw.verification.suite.material import Material
from fdsic_hw.verification.suite.sieve import sieved
from fdsic_hw.verification.suite.stress import from_reset, steered, stress
from fdsic_hw.verification.vectors.write import Stimulus

# Some of these cannot show, and would keep the search going to its end.
_EXTRA_ROUNDS, _DOUBTFUL_ROUNDS = 8, 48


def made_up_sets(
    trial: Trial, outputs: Collection[str], registers: bool, seed: int, progress: Progress
) -> dict[str, Stimulus]:
    """All but the real signal, for a core that has `outputs` and perhaps a register port."""
    material, rig, bins = Material.of(trial, seed), Rig(trial.spec, outputs), bins_of(trial.spec)
    cases = [item for item in bins if item.plants and not item.impossible]
    cases = [item for item in cases if not item.sites(Case.WRAPS_AGAIN)]  # takes two samples
    scripts = {"stress": stress(material)}
    if registers:
        extras = (item for item in extras_of(trial.spec) if not item.impossible)
        wanted = dict.fromkeys(cases, ROUNDS) | dict.fromkeys(extras, _EXTRA_ROUNDS)
        wanted |= dict.fromkeys(doubtful_of(trial.spec), _DOUBTFUL_ROUNDS)
        with progress("closing the coverage", ROUNDS) as advance:
            found = witnesses(rig, material.draws, wanted, advance)
            shown = {item for witness in found for item in witness.bins}
            found += sieved(material, rig, [item for item in wanted if item not in shown])
        settings = {item.signal for item in bins if item.setting}
        scripts |= accesses(material, rig, found, settings)
        scripts["reset"] = from_reset(material)
    else:
        scripts["directed"] = steered(material, rig, cases)
    return {name: script.stimulus(name, seed) for name, script in scripts.items()}
