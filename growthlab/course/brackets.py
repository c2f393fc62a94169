"""A solution with its brackets lost, moved or added: the commonest slips of all."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from typing import Any

TOKEN = re.compile(r"""[\w.]+(?:\[[^]]*\])*|'[^']*'|\*\*|\S""")
OPERATORS = {"+", "-", "*", "/", "**", "%"}


def misplaced_brackets(source: str) -> Iterator[tuple[str, str]]:
    """Each slip's description and code, in the solution as it is and written on fewer lines."""
    for code in dict.fromkeys([source, _on_fewer_lines(source)]):
        lines = code.split("\n")
        for at, line in enumerate(lines):
            parts = re.fullmatch(r"( *(?:return|[\w, ()]+ =) )(.*)", line)
            seen = set()
            for tokens in _rebracketed(TOKEN.findall(parts[2])) if parts else ():
                with suppress(SyntaxError):
                    slipped = ast.unparse(ast.parse(" ".join(tokens))).replace("'", '"')
                    if parts and slipped not in seen:
                        seen.add(slipped)
                        whole = "\n".join([*lines[:at], parts[1] + slipped, *lines[at + 1 :]])
                        yield _advice(slipped, parts[2]), whole


def _advice(slipped: str, right: str) -> str:
    theirs, ours = _difference(ast.parse(slipped).body[0], ast.parse(right).body[0])
    advice = f"Your result is what `{ast.unparse(theirs)}` gives. They go like this: "
    return f"Check the brackets. {advice}`{ast.unparse(ours)}`.".replace("'", '"')


def _difference(one: ast.AST, other: ast.AST) -> tuple[ast.AST, ast.AST]:
    """The smallest parts of two formulas that hold all that differs between them."""
    parts = list(ast.iter_child_nodes(one))
    others = list(ast.iter_child_nodes(other))
    if type(one) is type(other) and len(parts) == len(others):
        differ = [(a, b) for a, b in zip(parts, others, strict=True) if ast.dump(a) != ast.dump(b)]
        if len(differ) == 1 and isinstance(differ[0][0], ast.expr):
            return _difference(*differ[0])
    return one, other


def _rebracketed(tokens: list[str]) -> Iterator[list[str]]:
    pairs = []
    opened = []
    for at, token in enumerate(tokens):
        if token == "(":
            opened.append(at)
        elif token == ")":
            pairs.append((opened.pop(), at))
    grouping = [(a, b) for a, b in pairs if not a or tokens[a - 1] in {*OPERATORS, "(", ","}]
    for count in (1, 2, 3):
        for lost in combinations(grouping, count):
            yield [token for at, token in enumerate(tokens) if not any(at in pair for pair in lost)]
    operators = [at for at, token in enumerate(tokens) if token in OPERATORS and at]
    ends = [*operators, *(end for _, end in pairs), len(tokens)]
    for start, end in pairs:
        for new in (new for new in ends if new > start):
            moved = [*tokens[:new], ")", *tokens[new:]]
            del moved[end + (new <= end)]
            yield moved
    for start in [0, *(at + 1 for at in operators), *(start + 1 for start, _ in pairs)]:
        for end in (end for end in ends if end > start + 2):
            yield [*tokens[:start], "(", *tokens[start:end], ")", *tokens[end:]]


def _on_fewer_lines(source: str) -> str:
    """With each step of plain arithmetic written into the lines that use it."""
    steps: dict[str, ast.AST] = {}

    class Inline(ast.NodeTransformer):
        def visit_Assign(self, node: Any) -> Any:
            node.value = self.visit(node.value)
            if isinstance(node.value, ast.BinOp) and isinstance(node.targets[0], ast.Name):
                steps[node.targets[0].id] = node.value
            return node

        def visit_Name(self, node: ast.Name) -> ast.AST:
            return steps.get(node.id, node)

    return source if " for " in source else ast.unparse(Inline().visit(ast.parse(source)))
