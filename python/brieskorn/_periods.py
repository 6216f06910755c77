"""Periods, and the Gauss-Manin connection along parameters. Each function takes a polynomial as `Germ` does."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _input, _native
from ._errors import InputError
from ._input import Names

Number = int | str
"""An integer, or a formula for any other number."""


@dataclass(frozen=True)
class Operator:
    """A differential operator in t and θ = t d/dt that is proved to kill some periods."""

    coefficients: list[list[Number]]
    """The entry [j][i] is the coefficient of t^i θ^j."""
    variable: str
    is_least: bool
    """Whether it is known that no operator of lower order will do."""
    exponents: dict[str, list[Fraction]]
    """For the irreducible polynomial of each singular point, and for "infinity" if that is one."""
    text: str
    latex: str
    ore_algebra: str
    """In powers of Dt, as `OreAlgebra(ZZ["t"], "Dt")` reads it."""

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def to_sympy(self, function: Any = None) -> Any:
        """The operator applied to a SymPy expression in t, which by default is the unknown function y(t).

        >>> periods("x+1/x").operator.to_sympy()
        -4*t**2*y(t) + (-4*t**3 + t)*Derivative(y(t), t)
        """
        import sympy

        t = sympy.Symbol(self.variable)
        # Each power of θ is kept by its coefficients of the derivatives.
        derivatives, power = [sympy.Integer(0)] * (self.order + 1), [sympy.Integer(1)]
        for row in self.coefficients:
            factor = sympy.Add(*(_to_sympy(entry) * t**i for i, entry in enumerate(row)))
            for k, coefficient in enumerate(power):
                derivatives[k] += factor * coefficient
            power = [t * (sympy.diff(own, t) + lower) for own, lower in zip([*power, 0], [0, *power], strict=True)]
        y = sympy.Function("y")(t) if function is None else function
        return sympy.Add(*(sympy.expand(poly) * sympy.diff(y, t, k) for k, poly in enumerate(derivatives)))

    def __str__(self) -> str:
        return self.text

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


@dataclass(frozen=True)
class Connection:
    """The Gauss-Manin connection in a basis. Each entry is a formula, and the images of the basis are the columns."""

    basis: list[str]
    along: dict[str, list[list[str]]]
    """The rows of a matrix for each parameter. On a Brieskorn lattice it is that of s∇."""
    multiplication: list[list[str]] | None
    """On a Brieskorn lattice, the rows of the matrix of t."""

    def to_sympy(self) -> dict[str, Any]:
        """The matrices along the parameters."""
        import sympy

        return {name: sympy.Matrix([list(map(_to_sympy, row)) for row in rows]) for name, rows in self.along.items()}


@dataclass(frozen=True)
class Periods:
    """What `bl periods` prints."""

    operator: Operator | None
    """None for a family with several parameters."""
    series: list[Number] | None
    """For a Laurent polynomial, the constant terms of its first powers."""
    connection: Connection | None
    """For a family of hypersurfaces."""
    report: dict[str, Any] = field(repr=False)
    """What `--json` prints."""
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


def periods(
    f: object,
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    form: object = None,
    pole: int | None = None,
    terms: int | None = None,
    exact: bool = False,
) -> Periods:
    """The equation of the constant terms of a Laurent polynomial, or that of a family of hypersurfaces f = 0.

    `form` is the numerator of the form, and `pole` the order of its pole.

    >>> apery = periods("(1+x)*(1+y)*(1+x+y)/(x*y)", terms=5)
    >>> apery.series, apery.operator.coefficients
    ([1, 3, 19, 147, 1251], [[0, -3, -1], [0, -11, -2], [1, -11, -1]])
    >>> print(periods("y^2-x*(x-1)*(x-t)", parameters="t").operator)
    4*theta^2 - t*(2*theta+1)^2
    """
    function = _input.read(f, variables, parameters, minpoly, exact)
    numerator = (
        None
        if form is None
        else _input.read(str(form) if isinstance(form, int) else form, None, None, None, False).text
    )
    pole = None if pole is None else _input.count(pole, "order of the pole")
    terms = None if terms is None else _input.count(terms, "number of terms")
    answer = _load(_native.periods(function, None, 0, numerator, pole, terms))
    report = answer["report"]
    operator = _operator(report) if "operator" in report else None
    connection = None
    if "connection" in report:
        basis = [f"{entry['numerator']}/f^{entry['pole']}" for entry in report["basis"]]
        connection = Connection(basis, report["connection"], None)
    return Periods(operator, report.get("series"), connection, report, answer["text"])


def connection(
    f: object,
    parameters: Names | None = None,
    variables: Names | None = None,
    minpoly: object = None,
    *,
    lattice: str = "germ",
    order: int = 3,
    exact: bool = False,
) -> Connection:
    """The connection on a Brieskorn lattice along the parameters.

    `lattice` is "germ", "unfolding" or "infinity", like the flags of `bl periods`. The first two are given modulo s
    to the power `order`.

    >>> connection("x^2+a*y^3", "a").along["a"]
    [['-1/(3*a)*s', '0'], ['0', '-2/(3*a)*s']]
    """
    if lattice not in ("germ", "unfolding", "infinity"):
        raise InputError(f"the lattice is that of a 'germ', of an 'unfolding' or at 'infinity', and not {lattice!r}")
    function = _input.read(f, variables, parameters, minpoly, exact)
    report = _load(_native.periods(function, lattice, _input.count(order, "order"), None, None, None))["report"]
    return Connection(report["basis"], report["connection"], report["multiplication"])


def _load(text: str) -> Any:
    # Unlike int, Decimal reads any number of digits.
    return json.loads(text, parse_int=lambda digits: int(Decimal(digits)))


def _operator(report: dict[str, Any]) -> Operator:
    exponents = {point["at"]: list(map(Fraction, point["exponents"])) for point in report["singular_points"]}
    texts = [report[name] for name in ("text", "latex", "ore_algebra")]
    return Operator(report["operator"], report["variable"], report["least"], exponents, *texts)


def _to_sympy(number: Number) -> Any:
    """Each name of a formula is a symbol, whatever it means to SymPy, but for sqrt."""
    import sympy

    if isinstance(number, int):
        return sympy.Integer(number)
    values: dict[str, Any] = {}

    def replaced(match: re.Match[str]) -> str:
        key = f"n{len(values)}"
        values[key] = sympy.Symbol(match[0])
        return key

    return sympy.sympify(re.sub(r"(?<![\w])(?!sqrt\()[^\W\d]\w*", replaced, number), locals=values)
