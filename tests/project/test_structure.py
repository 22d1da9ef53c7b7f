import ast
import doctest
from pathlib import Path

import pytest

import fdsic_hw

PACKAGE = Path(fdsic_hw.__file__).parent
LAYERS = [
    "fixed",
    "spec",
    "signals",
    "scenarios",
    "golden",
    "datapath",
    "vectors",
    "coverage",
    "suite",
    "hdl",
    "synth",
    "radio",
    "report",
    "evaluate",
    "study",
    "explore",
    "choose",
    "jobs",
    "cli",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_up_the_layers(layer):
    below = {f"fdsic_hw.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :]}
    paths = list((PACKAGE / layer).rglob("*.py"))
    assert paths
    for path in paths:
        nodes = ast.walk(ast.parse(path.read_text()))
        modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        assert not below & {".".join(module.split(".")[:2]) for module in modules}, path


def test_every_public_name_is_there_and_its_examples_run():
    runner = doctest.DocTestRunner()
    for name in fdsic_hw.__all__:
        value = getattr(fdsic_hw, name)
        assert value.__doc__
        for example in doctest.DocTestFinder().find(value, name):
            runner.run(example)
    assert runner.tries > 0 and runner.failures == 0
