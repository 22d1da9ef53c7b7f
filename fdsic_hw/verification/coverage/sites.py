"""A copy of a datapath's source that reports each write, condition and complex product.

Each function of the copy takes two more arguments: an observer, and the number of its first site.
A call hands on a number of its own. So a helper that is called from two places has two sets of
sites, and is still compiled once.

    s.weight.write(i, w)    s.weight.write(i, observer.placed(site, w))
    a < b                   observer.less(site, a, b)
    if learning: ...        if observer.opens(site, learning): ...; observer.closes(site)
"""

import ast
import inspect
from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from types import CodeType, FunctionType
from typing import Any, NamedTuple, cast

from fdsic_hw import fixed
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed import clamp, cmul3, div, octave, sqrt, value, word


class SiteKind(Enum):
    WRITE = auto()
    CONDITION = auto()  # a comparison, or a limit
    GUARD = auto()  # an `if` whose only effect is on signals
    MODULO = auto()
    PRODUCT = auto()


class Site(NamedTuple):
    kind: SiteKind
    function: str
    text: str
    origin: tuple[object, ...]  # sites that stem from one piece of the source share it
    guarded: int = 0  # of a guard: how many of the sites after it lie in its body
    shared: bool = False  # it lies in `fixed`, so its caller tells it apart


class Observed(NamedTuple):
    function: Callable[..., Any]
    sites: tuple[Site, ...]


_OBSERVER, _FIRST = "_observer", "_first"
_UNITS = {module.__name__ for module in (div, octave, sqrt, value, word)}  # have no sites inside
_WRITERS = (div.div, sqrt.sqrt)
_REPLACED: dict[object, SiteKind] = {
    clamp.at_least: SiteKind.CONDITION,
    clamp.at_most: SiteKind.CONDITION,
    cmul3.cmul3: SiteKind.PRODUCT,
}
# The observer's method, whether the operands change places, and what the second then gains.
_COMPARISONS = {
    ast.Lt: ("less", False, 0),
    ast.Gt: ("less", True, 0),
    ast.LtE: ("less", False, 1),
    ast.GtE: ("less", True, 1),
    ast.Eq: ("equal", False, 0),
    ast.NotEq: ("unequal", False, 0),
}


@cache
def observed(function: Callable[..., Any]) -> Observed:
    assert isinstance(function, FunctionType)
    lines, first_line = inspect.getsourcelines(function)
    module = ast.increment_lineno(ast.parse("".join(lines)), first_line - 1)
    tree, rewriter = cast(ast.FunctionDef, module.body[0]), _Rewriter(function)
    tree.body = [rewriter.visit(statement) for statement in tree.body]
    tree.args.args[:0] = [ast.arg(_OBSERVER), ast.arg(_FIRST)]
    tree.name = f"observed_{tree.name}"

    made = compile(ast.fix_missing_locations(module), function.__code__.co_filename, "exec")
    code = next(constant for constant in made.co_consts if isinstance(constant, CodeType))
    # As a constant, the new source is part of the digest under which a kernel is cached.
    names = {**function.__globals__, **rewriter.callees, f"_{tree.name}": ast.unparse(tree)}
    copy = FunctionType(code, names, argdefs=function.__defaults__)
    return Observed(inline(copy), tuple(rewriter.sites))


class _Rewriter(ast.NodeTransformer):
    def __init__(self, function: FunctionType) -> None:
        self._function = function
        self._shared = function.__module__.startswith(f"{fixed.__name__}.")
        self._assigned = set(inspect.signature(function).parameters)
        self.sites: list[Site] = []
        self.callees: dict[str, Callable[..., Any]] = {}

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        self._assigned |= _assigned(node)
        return self.generic_visit(node)

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        site = self._add(SiteKind.CONDITION, node)
        (operator,), (right,) = node.ops, node.comparators
        method, swapped, more = _COMPARISONS[type(operator)]
        a, b = [self.visit(node.left), self.visit(right)][:: -1 if swapped else 1]
        return _ask(method, site, a, ast.BinOp(b, ast.Add(), ast.Constant(more)) if more else b)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        if not isinstance(node.op, ast.Mod):
            return self.generic_visit(node)
        site = self._add(SiteKind.MODULO, node)
        return _ask("modulo", site, self.visit(node.left), self.visit(node.right))

    def visit_If(self, node: ast.If) -> ast.AST:
        leaves = any(isinstance(n, ast.Return | ast.Break | ast.Continue) for n in ast.walk(node))
        if leaves or node.orelse or _assigned(node) & self._assigned:
            return self.generic_visit(node)
        text, test = ast.unparse(node.test), self.visit(node.test)
        site = self._add(SiteKind.GUARD, node.test, text)
        body = [self.visit(statement) for statement in node.body]
        # Two `if`s on one name are one guard: the second may need what the first computes.
        self.sites[site] = self.sites[site]._replace(
            origin=(self._function, text), guarded=len(self.sites) - site - 1
        )
        return ast.If(_ask("opens", site, test), [*body, ast.Expr(_ask("closes", site))], [])

    def visit_Call(self, node: ast.Call) -> ast.AST:
        callee, text = self._function.__globals__.get(ast.unparse(node.func)), ast.unparse(node)
        self.generic_visit(node)
        is_write = isinstance(node.func, ast.Attribute) and node.func.attr == "write"
        if callee in _WRITERS or is_write:
            # The last argument, since the others may hold writes of their own.
            node.args[-1] = _ask("placed", self._add(SiteKind.WRITE, node, text), node.args[-1])
        elif not isinstance(callee, FunctionType) or callee.__module__ in _UNITS:
            pass
        elif callee in _REPLACED:
            return _ask(callee.__name__, self._add(_REPLACED[callee], node, text), *node.args)
        elif (inner := observed(callee)).sites:
            self.callees[name := inner.function.__name__] = inner.function
            first = [_name(_OBSERVER), _number(len(self.sites))]
            self.sites += [self._seen_from(node, text, site) for site in inner.sites]
            return ast.Call(_name(name), [*first, *node.args], node.keywords)
        return node

    def _add(self, kind: SiteKind, node: ast.expr, text: str | None = None) -> int:
        name, text = self._function.__name__, text or ast.unparse(node)
        self.sites.append(Site(kind, name, text, self._origin(node), shared=self._shared))
        return len(self.sites) - 1

    def _seen_from(self, call: ast.Call, text: str, site: Site) -> Site:
        if not site.shared:
            return site
        return site._replace(
            function=self._function.__name__,
            text=f"{site.text}, in {text}",
            origin=(*self._origin(call), *site.origin),
            shared=self._shared,
        )

    def _origin(self, node: ast.expr) -> tuple[object, ...]:
        return self._function, node.lineno, node.col_offset, node.end_col_offset


def _assigned(statement: ast.stmt) -> set[str]:
    return {
        node.id
        for inner in ast.walk(statement)
        if isinstance(inner, ast.Assign | ast.AugAssign)
        for node in ast.walk(inner)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    }


def _name(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def _number(site: int) -> ast.expr:
    return ast.BinOp(_name(_FIRST), ast.Add(), ast.Constant(site))


def _ask(method: str, site: int, *arguments: ast.expr) -> ast.Call:
    asked = ast.Attribute(_name(_OBSERVER), method, ast.Load())
    return ast.Call(asked, [_number(site), *arguments], [])
