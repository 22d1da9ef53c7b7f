import pytest

from benchmarks.fair_test import ENTRANTS, main, synthetic_rows
from fdsic_hw.search.study.protocol import BETAS, Plan


def test_a_folder_that_cannot_be_made_is_named(tmp_path, capsys):
    (tmp_path / "taken").touch()
    with pytest.raises(SystemExit, match="2"):
        main(["--out", str(tmp_path / "taken")])
    assert "taken" in capsys.readouterr().err


@pytest.mark.slow
def test_the_margins_over_rls_under_the_papers_protocol(tmp_path):
    plan = Plan(BETAS, range(10), range(10, 50), 10_000, {}, fixed=False)
    rows = {name: list(map(float, cells)) for name, *cells in synthetic_rows(plan, tmp_path)}
    assert rows.keys() == {"Kalman", *ENTRANTS}
    for column, margin in enumerate((2, 6, 5, 2.5, 0.3)):
        rls, ours, kalman = (rows[name][column] for name in ("wlmp-rls", "mbnn-pnlms", "Kalman"))
        assert rls + margin <= ours < kalman
