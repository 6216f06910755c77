"""From text, SymPy or Sage to the polynomial that the engine reads. Neither of the two is imported."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from ._errors import InputError

Names = str | Iterable[object]
"""Names as one string, such as "x,y", or as strings or symbols."""


@dataclass(frozen=True)
class Input:
    """A polynomial with what the flags of `bl info` would say about it."""

    text: str
    variables: list[str] | None = None
    parameters: list[str] = field(default_factory=list)
    minimal_polynomial: str | None = None
    exact: bool = False


def read(f: object, variables: Names | None, parameters: Names | None, minpoly: object, exact: bool) -> Input:
    """What is given beside the polynomial wins over what it knows itself."""
    own = _convert(f)
    relation = own.minimal_polynomial if minpoly is None else _convert(minpoly).text
    free = own.parameters + [name for name in _names(parameters or []) if name not in own.parameters]
    if variables is not None:
        own = replace(own, variables=_names(variables))
    elif own.variables is not None:
        bound = free + re.findall(r"[^\W\d]\w*", relation or "")
        own = replace(own, variables=[name for name in own.variables if name not in bound])
    return replace(own, parameters=free, minimal_polynomial=relation, exact=exact)


def rational(number: object) -> str:
    """An exact number as text. A float is refused, since 5/6 as a float is another number."""
    text = str(number)
    if isinstance(number, str) or re.fullmatch(r"-?\d+(/\d+)?", text):
        try:
            return str(Fraction(text))
        except (ValueError, ZeroDivisionError):
            pass
    raise InputError(f"{text} is not an exact rational number: write it as Fraction(5, 6) or '5/6'")


def count(number: int, name: str) -> int:
    if not 0 <= number < 2**31:
        raise InputError(f"the {name} must not be negative or huge, and it is {number}")
    return int(number)


def _names(names: Names) -> list[str]:
    if isinstance(names, str):
        return [name for name in re.split(r"[,;\s]+", names) if name]
    return [str(name) for name in names] if isinstance(names, Iterable) else [str(names)]


def _convert(f: object) -> Input:
    if isinstance(f, str):
        return Input(f)
    if hasattr(f, "free_symbols"):
        return _from_sympy(f)
    if hasattr(f, "parent") and hasattr(f, "base_ring"):
        return _from_sage(f)
    raise TypeError(f"expected text, or a SymPy or Sage polynomial, and not {type(f).__name__}")


def _from_sympy(f: Any) -> Input:
    generators = [str(own) for own in f.gens] if f.is_Poly else None
    if f.is_Poly and f.domain.characteristic() != 0:
        raise InputError("the invariants need characteristic 0")
    expression = f.as_expr() if f.is_Poly else f.lhs - f.rhs if f.is_Equality else f
    if any(atom.is_Float for atom in expression.atoms()):
        raise InputError("a floating-point coefficient is not exact: write it with Rational")
    names = sorted({str(symbol) for symbol in expression.free_symbols}, key=lambda name: (len(name), name))
    text = str(expression) if "I" in names else re.sub(r"\bI\b", "sqrt(-1)", str(expression))
    if generators is None:
        return Input(text, names)
    return Input(text, generators, [name for name in names if name not in generators])


def _from_sage(f: Any) -> Input:
    if not hasattr(f, "monomials"):
        return Input(str(f), [str(own) for own in f.variables()] if hasattr(f, "variables") else None)
    ring = f.base_ring()
    if ring.characteristic() != 0 or not ring.is_exact():
        raise InputError(f"the invariants need an exact field of characteristic 0, and not {ring}")
    parameters: list[str] = []
    relations: list[str] = []
    while ring is not ring.base_ring():
        parameters += ring.variable_names()
        if hasattr(ring, "defining_polynomial"):
            relations.append(str(ring.defining_polynomial().change_variable_name(ring.variable_name())))
        ring = ring.base_ring()
    if len(relations) > 1:
        raise InputError("a tower of number fields is not supported: use its absolute field")
    return Input(str(f), list(f.parent().variable_names()), parameters, next(iter(relations), None))
