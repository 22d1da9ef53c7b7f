"""The C header's accessors, compiled, with the wrapper's model at the other end of the bus."""

import ctypes
from types import SimpleNamespace

import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec, write_rtl
from fdsic_hw.hardware.wrapper.address_map import Register
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.model import WrapperModel
from fdsic_hw.models.scoring.trial import Trial
from support.wrappers import beats_of, tool, values_of

# Between them: real and complex values of one and two words, and an unsigned one of 32 bits.
FORMATS = {
    "a": {"weight": "fxp-s48/44", "step": "fxp-u48/47", "rx": "fxp-s40/34"},
    "b": {"weight": "fxp-s32/28", "step": "fxp-u32/31", "estimate": "fxp-s13/12"},
}
SPECS = {n: load_spec(canceller="linear-lms", settings={"formats": f}) for n, f in FORMATS.items()}
WARNINGS = ("-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror")
READ = ctypes.CFUNCTYPE(ctypes.c_uint32, ctypes.c_uint32)
WRITE = ctypes.CFUNCTYPE(None, ctypes.c_uint32, ctypes.c_uint32)


class Complex(ctypes.Structure):
    _fields_ = (("re", ctypes.c_int64), ("im", ctypes.c_int64))


class Meters(ctypes.Structure):
    _fields_ = (
        ("windows", ctypes.c_uint32),
        ("rx", ctypes.c_double),
        ("residual", ctypes.c_double),
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("headers")
    for name, spec in SPECS.items():
        write_rtl(spec, folder / name, name=name)
    return folder


def test_two_headers_and_their_parameters_share_a_file(folder):
    includes = [f'#include "{n}/{n}_{kind}.h"\n' for n in SPECS for kind in ("radio", "params")]
    (folder / "both.c").write_text(
        "".join(includes * 2)
        + "int main(void) {\n"
        + "  uint32_t page[A_RADIO_SIZE / 4] = {A_RADIO_MAGIC_VALUE, A_RADIO_SPEC_HASH_VALUE};\n"
        + "  b_radio_set_delay(page, 9);\n"
        + "  return !a_radio_matches(page) || b_radio_matches(page) || page[5] != 9;\n}\n"
    )
    for compiler in (("cc", "-std=c99"), ("c++", "-xc++", "-std=c++11")):
        tool(folder, *compiler, *WARNINGS, "both.c", "-o", "both")
        tool(folder, folder / "both")


@pytest.fixture(scope="module")
def library(folder):
    """Both headers, with their functions made visible and their bus led to Python."""
    lines = ["#include <stdint.h>", "#define static", "#define inline"]
    lines += ["uint32_t (*get)(uint32_t);", "void (*put)(uint32_t, uint32_t);"]
    for name in SPECS:
        lines += [f"#define {name.upper()}_RADIO_READ(base, offset) get(offset)"]
        lines += [f"#define {name.upper()}_RADIO_WRITE(base, offset, word) put(offset, word)"]
        lines += [f'#include "{name}/{name}_radio.h"']
    (folder / "bus.c").write_text("\n".join(lines) + "\n")
    tool(folder, "cc", "-shared", "-fPIC", "bus.c", "-o", "bus.so")
    return ctypes.CDLL(str(folder / "bus.so"))


@pytest.fixture(params=SPECS)
def host(request, library):
    trial = Trial.prepare(SPECS[request.param], Synthetic(samples=300))
    model, answers = WrapperModel(Initial.of(trial)), []

    def get(offset):
        answers.append(model.read(offset))
        return answers[-1] or 0

    def put(offset, word):
        answers.append(model.write(offset, word) or None)

    def call(name, *numbers, gives=ctypes.c_int):
        function = library[f"{request.param}_radio_{name}"]
        function.restype = gives
        kinds = (ctypes.c_uint32, ctypes.c_int64, ctypes.c_int64)
        return function(None, *(kind(n) for kind, n in zip(kinds, numbers, strict=False)))

    hooks = {"get": READ(get), "put": WRITE(put)}
    for name, hook in hooks.items():
        ctypes.c_void_p.in_dll(library, name).value = ctypes.cast(hook, ctypes.c_void_p).value
    yield SimpleNamespace(call=call, model=model, trial=trial, answers=answers)
    assert None not in answers, "an accessor met SLVERR"


def test_settings(host):
    assert host.call("matches") == host.call("ready") == 1
    host.call("set_bypass", 2)
    assert [host.call("set_delay", n) for n in (4096, 4097)] == [0, -1]
    assert [host.call("set_window", n) for n in (2**24 - 1, 2**24, 0)] == [0, -1, -1]
    settings = Register.BYPASS, Register.DELAY, Register.WINDOW
    assert list(map(host.model.read, settings)) == [1, 4096, 2**24 - 1]


def test_meters(host):
    spec, (tx, rx) = host.model.spec, next(host.trial.inputs())
    host.call("set_window", 100)
    _, residual = values_of(spec, host.model.stream(beats_of(spec, tx, rx)))
    meters = host.call("get_meters", gives=Meters)
    assert meters.windows == 3
    assert meters.rx == pytest.approx(np.mean(abs(rx[200:]) ** 2), rel=1e-3)
    assert meters.residual == pytest.approx(np.mean(abs(residual[200:]) ** 2), rel=1e-12)


def test_flags(host):
    count = len(host.model.regmap.flags)
    host.model.flag(0b10010)
    assert [host.call("overflowed", n) for n in range(count + 1)] == [0, 1, 0, 0, 1, -1]
    host.call("clear_overflows")
    assert host.model.read(Register.OVERFLOW) == 0


def test_every_state_signal_at_the_ends_of_its_range(host):
    for bank in host.model.regmap.banks:
        name, parts, last = bank.info.name, bank.info.kind.parts, bank.info.count - 1
        low, high = bank.format.low, bank.format.high

        def read(index, name=name, parts=parts):
            got = host.call(f"read_{name}", index, gives=[ctypes.c_int64, Complex][parts - 1])
            return [got] if parts == 1 else [got.re, got.im]

        for codes in ([low, high][:parts], [high, low + 1][:parts]):
            assert host.call(f"write_{name}", last, *codes) == 0
            assert list(map(host.model.read, bank.addresses(last))) == bank.words(codes)
            assert read(last) == codes

        accesses = len(host.answers)
        for index, codes in ((last + 1, [0, 0]), (0, [high + 1, 0]), (0, [0, low - 1][-parts:])):
            assert host.call(f"write_{name}", index, *codes[:parts]) == -1
        assert read(last + 1) == [0] * parts and len(host.answers) == accesses
