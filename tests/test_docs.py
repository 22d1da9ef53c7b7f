"""The examples in the docs run as they are printed."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import fdsic_hw
from fdsic_hw.spec import FORMS
from support.cli import fdsic

ROOT = Path(__file__).parents[1]


@pytest.fixture
def blocks(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return lambda page: re.findall(r"(?s)```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text())


def run_python(code):
    Path("example.py").write_text(code)
    return runpy.run_path("example.py")


def test_the_api_page(blocks):
    assert run_python("\n".join(code for _, code in blocks("api.md")))["board"].compared == 7
    page = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in fdsic_hw.__all__ if f"`{name}`" not in page] == []


def test_the_tutorial(blocks):
    outputs = []
    for language, code in blocks("tutorial.md"):
        if language == "python":
            run_python(code)
            continue
        for line in code.splitlines():
            words = shlex.split(line, comments=True)[1:]
            result = fdsic(
                *(p for w in words for p in (sorted(Path().glob(w)) if "*" in w else [w]))
            )
            assert result.exit_code == line.endswith("# fails"), result.output
            outputs.append(result.stdout)
    linear, polynomial = (float(re.search(r"golden +(\S+)", text)[1]) for text in outputs[:2])
    assert polynomial > linear + 10
    assert sum("0 mismatches" in text and "PASS" in text for text in outputs) == 3
    assert any(re.search(r"first to diverge: sample \d+, basis", text) for text in outputs)


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_each_block_page_lists_the_presets_formats(form):
    page = (ROOT / "docs" / "blocks" / f"{form}.md").read_text()
    for name, fmt in fdsic_hw.load_spec(**form._asdict()).formats.items():
        assert re.search(rf"^\|[^|]*`{name}`.*{fmt}\b", page, re.MULTILINE), name


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [(p, link) for p in pages for link in re.findall(r"\]\(([^#)]+)", p.read_text())]
    assert len(links) > 50
    assert [(p.name, link) for p, link in links if not (p.parent / link).exists()] == []
