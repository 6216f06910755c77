"""The b-function of any polynomial. Each function takes a polynomial as `Germ` does."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from . import _input, _native
from ._display import Roots
from ._input import Names


@dataclass(frozen=True)
class Locus:
    """The points at which the local b-function has a root with at least some multiplicity."""

    root: Fraction
    multiplicity: int
    components: list[list[str]]
    """The equations of each irreducible component."""


@dataclass(frozen=True)
class BFunction:
    """What `bl bfunction` prints."""

    variables: list[str]
    roots: list[tuple[Fraction, int]]
    """Ascending, with their multiplicities."""
    lct: Fraction
    minimal_exponent: Fraction | None
    """None if the hypersurface is smooth."""
    strata: list[Locus] | None
    operator: str | None
    """A P with P f^(s+1) = b(s) f^s. In each term the derivatives, such as Dx, stand on the right."""

    def _repr_latex_(self) -> str:
        return Roots(self.roots)._repr_latex_()


def bfunction(
    f: object,
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    at: Sequence[object] | str | None = None,
    strata: bool = False,
    operator: bool = False,
    exact: bool = False,
) -> BFunction:
    """The global b-function, or the local one at a point.

    >>> bfunction("x^2-y^2*z").roots
    [(Fraction(-3, 2), 1), (Fraction(-1, 1), 2)]
    >>> bfunction("x^2-y^2*z", at=(0, 0, 1)).roots
    [(Fraction(-1, 1), 2)]
    >>> bfunction("x^2-y^2*z", strata=True).strata[-1]
    Locus(root=Fraction(-3, 2), multiplicity=1, components=[['z', 'y', 'x']])
    >>> bfunction("x*y", operator=True).operator
    'Dx*Dy'
    """
    point = at if at is None or isinstance(at, str) else ",".join(_coordinate(entry) for entry in at)
    polynomial = _input.read(f, variables, parameters, minpoly, exact)
    report = json.loads(_native.bfunction(polynomial, point, bool(strata), bool(operator)))
    loci = [Locus(Fraction(row["root"]), row["multiplicity"], row["components"]) for row in report.get("strata", [])]
    return BFunction(
        variables=report["vars"].split(","),
        roots=Roots((Fraction(root), count) for root, count in report["bernstein"]),
        lct=Fraction(report["lct"]),
        minimal_exponent=report["minimal_exponent"] and Fraction(report["minimal_exponent"]),
        strata=loci if strata else None,
        operator=report.get("operator"),
    )


def _coordinate(entry: object) -> str:
    if isinstance(entry, (int, float, Fraction)):
        return _input.rational(entry)
    return _input.read(entry, None, None, None, False).text


def bfct(
    f: object,
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    exact: bool = False,
) -> list[tuple[Fraction, int]]:
    """The roots of the global b-function with their multiplicities, descending as in Singular.

    >>> bfct("y^2-(x^2-2)^3")
    [(Fraction(-5, 6), 1), (Fraction(-1, 1), 1), (Fraction(-7, 6), 1)]
    """
    return Roots(reversed(bfunction(f, variables, parameters, minpoly, exact=exact).roots))
