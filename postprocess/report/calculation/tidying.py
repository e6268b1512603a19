"""A calculation without the rows that say nothing: zeros, factors of 1, and second names."""

import ast
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from wallquake.models.results.working import Sheet, Step


@dataclass
class Tidier:
    """It remembers what it has left out, for the steps that go on from those."""

    values: dict[str, float] = field(default_factory=dict)
    _replaced: dict[str, ast.expr] = field(default_factory=dict)

    def going_on(self) -> "Tidier":
        return Tidier(dict(self.values), dict(self._replaced))

    def name_of(self, symbol: str) -> str:
        """The symbol that is printed in its place."""
        return getattr(self._replaced.get(symbol), "id", symbol)

    def tidied(self, steps: Iterable[Step], kept: Collection[str] = ()) -> Iterator[Step]:
        """A symbol that is `kept` gets a row, or the name of one."""
        for step in steps:
            formula = self._simplified(ast.parse(step.formula, mode="eval").body) if step.formula else None
            if not formula and self.values.get(step.symbol) == step.value and step.symbol not in kept:
                continue
            self.values[step.symbol] = step.value
            self._replaced.pop(step.symbol, None)
            if isinstance(formula, ast.Name):
                self._replaced[step.symbol] = formula
            elif step.symbol not in kept and (abs(step.value) < 1e-12 or (step.value == 1 and not step.unit)):
                self._replaced[step.symbol] = ast.Constant(round(step.value))
            else:
                yield step._replace(
                    formula="" if formula is None or isinstance(formula, ast.Constant) else ast.unparse(formula)
                )

    def _simplified(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.Name(id=name):
                return self._replaced.get(name, node)
            case ast.UnaryOp(operator, operand):
                return inner if _is(inner := self._simplified(operand), 0) else ast.UnaryOp(operator, inner)
            case ast.Call(function, values):
                return self._called(function, [*map(self._simplified, values)])
            case ast.BinOp(left, operator, right):
                return _combined(self._simplified(left), operator, self._simplified(right))
        return node

    def _called(self, function: ast.expr, values: list[ast.expr]) -> ast.expr:
        """A guard against a negative value is left out where there is none."""
        name, call, sheet = ast.unparse(function), ast.Call(function, values, []), Sheet(self.values)
        if all(_is(each, 0, 1) for each in values) and (value := sheet.evaluate(ast.unparse(call))) in (0, 1):
            return ast.Constant(value)
        guards = name == "abs" or (name == "max" and len(values) == 2 and _is(values[0], 0))
        return values[-1] if guards and sheet.evaluate(ast.unparse(values[-1])) > 0 else call


def _combined(left: ast.expr, operator: ast.operator, right: ast.expr) -> ast.expr:
    if isinstance(operator, ast.Add | ast.Sub):
        if _is(right, 0):
            return left
        if _is(left, 0):
            return right if isinstance(operator, ast.Add) else ast.UnaryOp(ast.USub(), right)
    elif isinstance(operator, ast.Mult) and (_is(left, 1) or _is(right, 0)):
        return right
    elif _is(right, 1) or _is(left, 0) or (isinstance(operator, ast.Pow) and _is(left, 1)):
        return left
    return ast.BinOp(left, operator, right)


def _is(node: ast.expr, *values: float) -> bool:
    return isinstance(node, ast.Constant) and node.value in values


def symbols_in(steps: Iterable[Step]) -> set[str]:
    trees = (ast.parse(step.formula, mode="eval") for step in steps if step.formula)
    return {node.id for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Name)}
