"""Sage's polynomials as text. Only over the rings that are known here, since another may hide a relation."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from . import _sympy
from ._errors import InputError
from ._polynomial import Input

_POLYNOMIAL_RINGS = ("PolynomialRing_general", "PolynomialRing_generic", "MPolynomialRing_base")


def convert(f: Any) -> Input:
    parent = f.parent()
    if _is(parent, "SymbolicRing"):
        return _sympy.convert(f._sympy_())
    ring = parent.ring() if _is(parent, "FractionField_generic") else parent
    if not _is(ring, *_POLYNOMIAL_RINGS):
        raise InputError(f"expected a polynomial or a quotient of two, and not an element of {parent}")
    return _without_roots(_over(ring.base_ring(), Input(str(f), list(ring.variable_names()))))


def _is(ring: object, *classes: str) -> bool:
    return any(base.__name__ in classes for base in type(ring).__mro__)


def _over(ring: Any, f: Input) -> Input:
    """Adds the generators of the ring of coefficients."""
    if ring.characteristic() != 0 or not ring.is_exact():
        raise InputError(f"the invariants need an exact field of characteristic 0, and not {ring}")
    if _is(ring, "IntegerRing_class", "RationalField"):
        return f
    if _is(ring, "FractionField_generic"):
        return _over(ring.ring(), f)
    if _is(ring, "RationalFunctionField"):
        return _over(ring.field(), f)
    if not _is(ring, "NumberField_generic", *_POLYNOMIAL_RINGS):
        raise InputError(f"coefficients in {ring} are not supported: use a number field, or polynomials over one")
    f = replace(f, parameters=[*f.parameters, *ring.variable_names()])
    if _is(ring, "NumberField_generic"):
        if not _is(ring.base_ring(), "RationalField"):
            raise InputError("a tower of number fields is not supported: use its absolute field")
        f = replace(f, minimal_polynomial=str(ring.defining_polynomial().change_variable_name(ring.variable_name())))
    return _over(ring.base_ring(), f)


def _without_roots(f: Input) -> Input:
    """Sage calls a generator sqrt2, which the engine would read as a number. It becomes root2."""

    def renamed(text: str) -> str:
        return re.sub(r"\bsqrt(?=\d)", "root", text)

    return Input(
        renamed(f.text),
        [renamed(name) for name in f.variables or []],
        [renamed(name) for name in f.parameters],
        f.minimal_polynomial and renamed(f.minimal_polynomial),
    )
