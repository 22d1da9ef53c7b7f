import numpy as np
import pytest

from fdsic_hw.base.compiling import jit
from fdsic_hw.inputs.synthetic import normals, pcg
from fdsic_hw.inputs.synthetic.normals import Normals

MANY = 10_000


@pytest.fixture(autouse=True)
def little_patience(monkeypatch):
    monkeypatch.setattr(Normals, "patience", MANY)


@pytest.fixture
def compiled_draws(monkeypatch):
    """The size of each draw that the kernel makes, after its rehearsal."""
    normals._rehearsed()
    sizes, fill = [], normals._fill
    monkeypatch.setattr(normals, "_fill", lambda v, *rest: (sizes.append(v.size), fill(v, *rest)))
    return sizes


@pytest.mark.parametrize("seed", [0, 2**70])
def test_they_are_numpys_in_every_bit_and_leave_the_generator_as_numpy_does(seed, compiled_draws):
    ours, numpys = np.random.default_rng(seed), np.random.default_rng(seed)
    source = Normals(ours)
    for shape in [(MANY // 2, 2), (4096, 20), (0, 3), (1, 1), (1025, 1), (50_001, 20)]:
        assert source.take(*shape).tobytes() == numpys.standard_normal(shape).tobytes()
        assert ours.random() == numpys.random()
    assert compiled_draws == ([] if jit.DISABLED else [4096 * 20, 1025, 50_001 * 20])


@pytest.mark.skipif(jit.DISABLED, reason="NumPy then draws them all")
def test_a_draw_may_end_at_any_lane():
    ours, numpys = np.random.PCG64(1), np.random.default_rng(1)
    for count in range(2 * pcg.LANES + 2):
        normals._fill(values := np.empty(count), ours, normals._rehearsed())
        assert values.tobytes() == numpys.standard_normal(count).tobytes()


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.PCG64DXSM])
def test_numpy_draws_from_another_generator_or_one_that_keeps_half_a_word(kind, compiled_draws):
    ours, numpys = (np.random.Generator(kind(0)) for _ in range(2))
    if kind is np.random.PCG64:
        assert ours.random(dtype=np.float32) == numpys.random(dtype=np.float32)
    assert np.array_equal(Normals(ours).take(MANY, 2), numpys.standard_normal((MANY, 2)))
    assert ours.bit_generator.state == numpys.bit_generator.state and not compiled_draws


@pytest.mark.skipif(jit.DISABLED, reason="NumPy then draws them all")
@pytest.mark.parametrize("missing", [False, True])
def test_numpy_carries_on_if_numbas_tables_are_wrong_or_gone(missing, monkeypatch, request):
    from numba.np.random import _constants as tables

    monkeypatch.setattr(tables, "ziggurat_nor_r", 3.654)
    if missing:
        monkeypatch.delattr(tables, "wi_double")
    normals._rehearsed.cache_clear()
    request.addfinalizer(normals._rehearsed.cache_clear)
    with pytest.warns(UserWarning, match="the same bits but take longer"):
        values = Normals(np.random.default_rng(0)).take(MANY, 2)
    assert np.array_equal(values, np.random.default_rng(0).standard_normal((MANY, 2)))
