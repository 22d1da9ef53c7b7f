"""The floors in pyproject.toml, which `make try-lowest` installs."""

import runpy

import pytest
from packaging.utils import canonicalize_name
from packaging.version import Version

from support.paths import ROOT

lowest = runpy.run_path(ROOT / "scripts" / "lowest-versions")["lowest"]

PYPROJECT = """
build-system.requires = ["builder>=1.27"]
[project]
name = "ours"
dependencies = ["a>=2.1,<3", "b[fast] <9, >= 0.4.post1"]
[project.optional-dependencies]
more = ["c>=5; os_name == 'posix'"]
all = ["ours[more]"]
dev = ["tool"]
"""


def versions(pins):
    pairs = (pin.split(";")[0].split("==") for pin in pins if "==" in pin)
    return {canonicalize_name(name): Version(version) for name, version in pairs}


def test_the_floors_are_read_from_every_list_that_users_install(tmp_path):
    (tmp_path / "pyproject.toml").write_text(PYPROJECT)
    expected = ["builder==1.27", "a==2.1", "b==0.4.post1", "c==5; os_name == 'posix'"]
    assert lowest(tmp_path / "pyproject.toml") == expected


def test_a_package_without_a_floor_is_refused(tmp_path):
    (tmp_path / "pyproject.toml").write_text(PYPROJECT.replace("a>=2.1,<3", "a<3"))
    with pytest.raises(SystemExit, match='"a<3" has no lowest version'):
        lowest(tmp_path / "pyproject.toml")


def test_every_package_has_a_floor_that_development_is_not_below():
    floors = versions(lowest(ROOT / "pyproject.toml"))
    pinned = versions((ROOT / "constraints.txt").read_text().splitlines())
    assert floors.keys() - pinned.keys() == {"hatchling"}
    assert [name for name in floors.keys() & pinned.keys() if pinned[name] < floors[name]] == []
