"""SymPy expressions as text. Only what means the same to the engine is let through.

SymPy is imported only for an expression that comes from it, so it need not be installed.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, count
from typing import Any

from ._errors import InputError
from ._polynomial import Input

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"]
_FUNCTIONS = {"exp", "log", *_CIRCULAR, *(name + "h" for name in _CIRCULAR)}


def is_from_sympy(f: object) -> bool:
    return hasattr(f, "free_symbols") or type(f).__module__.startswith("sympy.polys.")


def convert(f: Any) -> Input:
    if getattr(f, "is_Poly", False):
        return _from_poly(f.as_expr(), f.gens, f.domain)
    if not hasattr(f, "free_symbols"):
        # An element of `sympy.ring` or `sympy.field`.
        ring = getattr(f, "ring", None) or getattr(f, "field", None)
        if ring is None or not hasattr(f, "as_expr"):
            raise TypeError(f"expected a polynomial, and not SymPy's {type(f).__name__}")
        return _from_poly(f.as_expr(), ring.symbols, ring.domain)
    expression = f.lhs - f.rhs if getattr(f, "is_Equality", False) else f
    return _read(expression, _names(expression.free_symbols), [])


def _from_poly(expression: Any, generators: Any, domain: Any) -> Input:
    """SymPy also takes sqrt(2) or sin(x) for a generator. The symbols outside all generators are parameters."""
    if domain.characteristic() != 0:
        raise InputError("the invariants need characteristic 0")
    variables = list(dict.fromkeys(name for generator in generators for name in _names(generator.free_symbols)))
    names = _names(expression.free_symbols.union(*(generator.free_symbols for generator in generators)))
    return _read(expression, variables, [name for name in names if name not in variables])


def _read(expression: Any, variables: list[str], parameters: list[str]) -> Input:
    """Algebraic numbers that the engine does not read become polynomials in one primitive element."""
    try:
        return Input(_text(expression), variables, parameters)
    except InputError as refusal:
        import sympy

        numbers = list(dict.fromkeys(_irrational_numbers(expression))) if isinstance(expression, sympy.Expr) else []
        if not numbers or expression.has(sympy.Float):
            raise
        candidates = chain("abcr", (f"a_{index}" for index in count()))
        root = sympy.Symbol(next(name for name in candidates if name not in variables + parameters))
        try:
            minimal, _, coordinates = sympy.primitive_element(numbers, root, ex=True)
        except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
            raise refusal from None
        values = {
            number: sympy.Poly(dense, root, domain=sympy.QQ).as_expr()
            for number, dense in zip(numbers, coordinates, strict=True)
        }
        return Input(_text(expression.xreplace(values)), variables, [*parameters, root.name], _text(minimal))


def _irrational_numbers(node: Any) -> Iterator[Any]:
    """The constants that are not rational, of which sums and products make up the coefficients."""
    if node.free_symbols or node.is_Add or node.is_Mul or node.is_Pow and node.exp.is_Integer:
        for part in node.args:
            yield from _irrational_numbers(part)
    elif not node.is_Rational:
        yield node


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
        return sign + "*".join(_factor(part) for part in others)
    if kind.__name__ == "Pow":
        _check_branch(*node.args)
        return "^".join(_operand(part) for part in node.args)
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
