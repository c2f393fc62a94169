"""A solution with one slip in it, in every way that people slip, and a name for each slip."""

import ast
import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from .brackets import misplaced_brackets

Change = tuple[str, ast.AST]  # the kind of slip, and what stands in place of the right code

SIGN = "Check a sign."
OPERATION = "Check an operation."
ORDER = "Two things are the wrong way round."
MISSING = "A part is missing."
NAME = "Check a name."
FUNCTION = "Check which function you use."
OPERATORS: dict[type, list[tuple[str, Any]]] = {
    ast.Add: [(SIGN, ast.Sub), (OPERATION, ast.Mult)],
    ast.Sub: [(SIGN, ast.Add), (OPERATION, ast.Div), (OPERATION, ast.Mult)],
    ast.Mult: [(OPERATION, ast.Div), (OPERATION, ast.Add), (OPERATION, ast.Pow)],
    ast.Div: [(OPERATION, ast.Mult), (OPERATION, ast.Sub), (OPERATION, ast.FloorDiv)],
    ast.Pow: [(OPERATION, ast.Mult)],
}
CONFUSED = [
    ("log", "log10", "exp", "log2"),
    ("cos", "sin"),
    ("sum", "mean", "median", "size"),
    ("max", "min", "mean"),
    ("maximum", "minimum"),
    ("floor", "ceil", "round"),
    ("sqrt", "square"),
    ("params", "stderr"),
]
COMPARISONS = (ast.Gt, ast.GtE, ast.Lt, ast.LtE, ast.Eq, ast.NotEq)


def variations(source: str, names: Iterable[str], keys: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """Each slip's description and code. `names` and `keys` can be mistaken for one another."""
    tree = ast.parse(source)
    own = [node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)]
    own += [node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and _is_set(node)]
    names = list(dict.fromkeys([*own, *names]))
    keys = list(keys)
    yield from misplaced_brackets(source)
    for changes in (_in_arithmetic, _in_calls, lambda node: _in_names(node, names, keys), _negated):
        for parent in list(ast.walk(tree)):
            for node in list(ast.iter_child_nodes(parent)):
                for kind, slipped in list(changes(node)):
                    yield _tried(tree, parent, node, kind, slipped)


def _tried(tree: ast.AST, parent: Any, node: Any, kind: str, slipped: Any) -> tuple[str, str]:
    # A lone name says little, so it is shown with what stands around it.
    in_context = isinstance(node, ast.Name) and isinstance(parent, ast.expr)
    right = ast.unparse(parent if in_context else node)
    _swap(parent, node, slipped)
    wrong = ast.unparse(parent if in_context else slipped)
    code = ast.unparse(tree)
    _swap(parent, slipped, node)
    advice = f"{kind} Your result is what `{wrong}` gives, in place of `{right}`."
    if isinstance(node, ast.Tuple) and isinstance(node.ctx, ast.Store):
        advice = f"The two results come in the other order. Write `{right[1:-1]} =`."
    for step in ast.walk(tree):  # the learner may not have used the solution's own names
        name = ast.unparse(step.targets[0]) if isinstance(step, ast.Assign) else ""
        if name.isidentifier() and re.search(rf"(?<![\w'.]){name}\b", f"{wrong} {right}"):
            advice += f" (Here `{ast.unparse(step)}`.)"
            break
    return advice.replace("'", '"'), code


def _swap(parent: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for name, value in ast.iter_fields(parent):
        if value is old:
            setattr(parent, name, new)
        elif isinstance(value, list):
            value[:] = [new if each is old else each for each in value]


def _is_set(node: ast.Name) -> bool:
    return isinstance(node.ctx, ast.Store)


def _with(node: Any, **parts: Any) -> Any:
    changed = deepcopy(node)
    vars(changed).update(parts)
    return changed


def _in_arithmetic(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.UnaryOp):
        yield SIGN, node.operand
    if isinstance(node, ast.Compare):
        for other in COMPARISONS:
            yield "Check the comparison.", _with(node, ops=[other()])
    if not isinstance(node, ast.BinOp):
        return
    left = node.left
    right = node.right
    if isinstance(node.op, ast.Sub | ast.Div | ast.Pow):
        yield ORDER, _with(node, left=right, right=left)
    yield MISSING, left
    yield MISSING, right
    for kind, other in OPERATORS.get(type(node.op), []):
        if other is not ast.Pow or isinstance(right, ast.Constant):
            yield kind, _with(node, op=other())


def _in_calls(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.Tuple) and len(node.elts) == 2:
        yield ORDER, _with(node, elts=node.elts[::-1])
    if isinstance(node, ast.Attribute):
        for other in (each for group in CONFUSED if node.attr in group for each in group):
            yield FUNCTION if node.attr != "params" else NAME, _with(node, attr=other)
    if not isinstance(node, ast.Call):
        return
    arguments = node.args
    if arguments:
        yield MISSING, arguments[0]
    for at in range(len(arguments) - 1):
        swapped = [*arguments[:at], arguments[at + 1], arguments[at], *arguments[at + 2 :]]
        yield ORDER, _with(node, args=swapped)
    for keyword in node.keywords:
        yield MISSING, _with(node, keywords=[each for each in node.keywords if each is not keyword])


def _in_names(node: ast.AST, names: list[str], keys: list[str]) -> Iterator[Change]:
    if isinstance(node, ast.Name) and not _is_set(node) and node.id in names:
        for name in names:
            yield NAME, ast.Name(name, ast.Load())
    if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Constant):
        others: list[Any] = keys if isinstance(node.slice.value, str) else [0, 1]
        for other in others:
            yield NAME, _with(node, slice=ast.Constant(other))


def _negated(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.BinOp | ast.Call):
        yield SIGN, ast.UnaryOp(ast.USub(), deepcopy(node))
