"""The recovery times that the docs state hold on seeds that they were not measured on."""

import math
import re

import numpy as np
import pytest

from benchmarks.recovery import SEEDS, UPSETS, WATCHED, recovery_samples
from fdsic_hw import load_spec
from fdsic_hw.spec import FORMS
from support.paths import DOCS

PAGE = (DOCS / "evidence/recovery.md").read_text()
FRESH = range(2000, 2020)


def stated(form, upset):
    """The median and the ninth tenth, in samples."""
    name = form.canceller + " --streaming" * (form.streaming and not form.block.always_streaming)
    cells = re.search(rf"(?m)^\| `{name}` \|(.*)\|$", PAGE)[1].split("|")
    times = re.match(r" (\S+) / (\S+)", cells[UPSETS.index(upset)]).groups()
    return [math.inf if time == "no" else 1000 * float(time) for time in times]


def within(spec, upset, seed, limit):
    """Watching a little past the limit is enough to tell."""
    watched = min(max(round(limit) + 5000, 10_000), WATCHED) if limit < math.inf else WATCHED
    time = recovery_samples(spec, upset, seed, watched)
    return time <= limit and time < math.inf


@pytest.mark.parametrize("upset", UPSETS)
@pytest.mark.parametrize("canceller", ["mbnn-ftrl", "mbnn-pnlms", "linear-lms"])
def test_most_of_a_few_fresh_seeds_recover_in_the_time_of_nine_in_ten(canceller, upset):
    [form] = [form for form in FORMS if form == (canceller, True)]
    spec, (_, most) = load_spec(**form._asdict()), stated(form, upset)
    assert most < math.inf
    assert sum(within(spec, upset, seed, most) for seed in FRESH[:10]) >= 6


@pytest.mark.slow
@pytest.mark.parametrize("upset", UPSETS)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_fresh_seeds_follow_the_stated_distribution(form, upset):
    """Samples of 20 and 60 from one distribution break these counts about once in 300."""
    assert not set(FRESH) & set(SEEDS)
    spec, (middle, most) = load_spec(**form._asdict()), stated(form, upset)
    times = np.array([recovery_samples(spec, upset, seed) for seed in FRESH])
    assert (times <= most).sum() >= 12 and (times <= middle).sum() >= 3
    assert (times >= middle).sum() >= 3  # nor is the page too gloomy


def test_an_upset_that_does_harm_is_seen_to():
    frozen = load_spec(canceller="mbnn-pnlms", streaming=True, settings={"learning.adapt": False})
    assert recovery_samples(frozen, "channel-jump", 0, 10_000) == math.inf
    assert recovery_samples(frozen.with_learning(adapt=True), "full scale", 0) > 1000
