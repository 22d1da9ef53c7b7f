"""What commit 1ecf4a0 made of its own specs, every later release must make too."""

import hashlib
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from fdsic_hw import Capture, Synthetic, load_spec, write_rtl, write_vectors
from support.captures import static_capture
from support.cli import fdsic_json

V2 = Path(__file__).parent / "v2"
INPUTS = ("synthetic", "capture", "replayed")


def digest(name, source, folder):
    """Of every code in a vector set. The settings are "auto", so each static fit has a part in it:
    of the alignment, of the canceller, and of a capture that is replayed at another power."""
    tx, rx = static_capture()
    given = Synthetic(samples=50) if source == "synthetic" else Capture(tx, np.roll(rx, 2) + 0.1)
    scenario = "power-down" if source == "replayed" else "steady"
    write_vectors(load_spec(V2 / f"{name}.toml"), folder, given, scenario=scenario)
    files = sorted(folder.glob("*.hex"))
    assert len(files) > 15
    codes = [(path.name, re.findall(r"(?m)^\w+$", path.read_text())) for path in files]
    return hashlib.sha256(json.dumps(codes).encode()).hexdigest()[:16]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("source", INPUTS)
@pytest.mark.parametrize("name", [path.stem for path in sorted(V2.glob("*.toml"))])
def test_a_stored_spec_gives_the_same_bits(name, source, tmp_path):
    stored = json.loads((V2 / "digests.json").read_text())
    assert digest(name, source, tmp_path) == stored[name][source]


def keys(document, above=""):
    """Every key, with those above it."""
    if isinstance(document, list):
        return set().union(*(keys(item, above) for item in document))
    items = document.items() if isinstance(document, dict) else ()
    return {above}.union(*(keys(value, f"{above}.{key}") for key, value in items))


def test_a_saved_result_is_replaced_by_one_with_all_its_keys(tmp_path):
    out = shutil.copytree(V2 / "run", tmp_path / "run")
    stored = json.loads((out / "result.json").read_text())
    fdsic_json("run", out / "spec.toml", "--samples", 200, "--out", out)
    result = json.loads((out / "result.json").read_text())
    assert (out / "report.html").exists() and len(keys(stored)) > 50
    assert keys(stored) <= keys(result) and result["spec"] == stored["spec"]
    assert result["fixed_db"] == pytest.approx(stored["fixed_db"], abs=1e-6)


def test_the_c_header_keeps_its_names_and_addresses(tmp_path):
    def names(folder):
        text = (folder / "fdsic_radio.h").read_text()
        return set(re.findall(r"#define \w+ \w+|\bfdsic_radio_\w+|\bFDSIC_RADIO_\w+", text))

    write_rtl(load_spec(V2 / "linear-lms-streaming.toml"), tmp_path)
    assert len(names(V2)) > 50 and names(V2) <= names(tmp_path)
