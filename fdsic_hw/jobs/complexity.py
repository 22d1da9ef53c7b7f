"""Operation counts."""

from fdsic_hw.search.study.counting import datapath_counts
from fdsic_hw.search.study.paper import paper_counts
from fdsic_hw.spec import Spec


def complexity(spec: Spec) -> dict[str, dict[str, int | None] | None]:
    """Real `params`, and `add`, `mult`, `div` and `sqrt` a sample, counted in two ways.

    `paper` follows the paper's rules, and is None for a canceller that is not in it. `datapath`
    is what the bit-accurate model executes, basis functions included.

    >>> from fdsic_hw.spec import load_spec
    >>> complexity(load_spec(canceller="linear-lms"))["paper"]
    {'params': 6, 'add': 47, 'mult': 21, 'div': 0, 'sqrt': 0}
    """
    paper = paper_counts(spec)
    return {
        "paper": paper._asdict() if paper else None,
        "datapath": datapath_counts(spec)._asdict(),
    }
