"""SymPy expressions as text. Only what means the same to the engine is let through. SymPy is not imported."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from ._errors import InputError
from ._polynomial import Input

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"]
_FUNCTIONS = {"exp", "log", *_CIRCULAR, *(name + "h" for name in _CIRCULAR)}


def convert(f: Any) -> Input:
    if getattr(f, "is_Poly", False):
        return _from_poly(f)
    expression = f.lhs - f.rhs if getattr(f, "is_Equality", False) else f
    return Input(_text(expression), _names(expression.free_symbols))


def _from_poly(f: Any) -> Input:
    """SymPy also takes sqrt(2) or sin(x) for a generator. The symbols outside all generators are parameters."""
    if f.domain.characteristic() != 0:
        raise InputError("the invariants need characteristic 0")
    variables = list(dict.fromkeys(name for own in f.gens for name in _names(own.free_symbols)))
    expression = f.as_expr()
    names = _names(expression.free_symbols.union(*(own.free_symbols for own in f.gens)))
    return Input(_text(expression), variables, [name for name in names if name not in variables])


def _names(symbols: set[Any]) -> list[str]:
    names = sorted((name_of(symbol) for symbol in symbols), key=lambda name: (len(name), name))
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two different symbols have the name {name}")
    return names


def name_of(symbol: Any) -> str:
    return str(getattr(symbol, "name", symbol)).removeprefix("\\")


def _text(node: Any) -> str:
    kind = type(node)
    if not str(kind.__module__).startswith("sympy."):
        raise InputError(f"{node} has no meaning in a polynomial or power series")
    if getattr(node, "is_Float", False):
        raise InputError("a floating-point coefficient is not exact: write it with Rational")
    if kind.__name__ in ("Symbol", "Dummy"):
        return name_of(node)
    if kind.__name__ == "ImaginaryUnit":
        return "sqrt(-1)"
    if getattr(node, "is_Rational", False):
        # Unlike int, Decimal prints any number of digits.
        return f"{Decimal(node.p)}" + (f"/{Decimal(node.q)}" if node.q > 1 else "")
    if kind.__name__ == "Add":
        return "+".join(_text(term) for term in node.args).replace("+-", "-")
    if kind.__name__ == "Mul":
        first, *others = node.args
        sign = "-" if first == -1 else f"{_text(first) if first.is_Rational else _factor(first)}*"
        return sign + "*".join(_factor(own) for own in others)
    if kind.__name__ == "Pow":
        _check_branch(*node.args)
        return "^".join(_operand(own) for own in node.args)
    if kind.__name__ in _FUNCTIONS and len(node.args) == 1:
        # Without the backslash, tan could be a product of three symbols.
        return f"\\{kind.__name__}({_text(node.args[0])})"
    raise InputError(f"{node} has no meaning in a polynomial or power series with algebraic coefficients")


def _factor(node: Any) -> str:
    return f"({_text(node)})" if node.is_Add or node.is_Mul or node.is_Rational else _text(node)


def _operand(node: Any) -> str:
    return _text(node) if node.is_Symbol or node.is_Integer and node >= 0 else f"({_text(node)})"


def _check_branch(base: Any, exponent: Any) -> None:
    """SymPy's cube root of a negative number is not real, and that of the engine is."""
    if exponent.is_Rational and exponent.q > 2 and not base.subs(dict.fromkeys(base.free_symbols, 0)).is_nonnegative:
        raise InputError(f"SymPy's {base**exponent} is not a real root: give it a name, and its minimal polynomial")
