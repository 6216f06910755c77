"""The germ of a polynomial at the origin."""

from __future__ import annotations

import json
import re
from collections import Counter
from fractions import Fraction
from typing import Any

from . import _input, _native
from ._display import Formula, GoodBasis, Ideal, Picture, Report, Roots, Rows
from ._input import Names
from ._polynomial import Input


class Germ:
    """The germ at the origin of a polynomial or power series. It keeps what it has computed.

    `f` is text in any spelling that `bl info` reads, or a SymPy or Sage polynomial. The other arguments are the flags
    `--vars`, `--params`, `--minpoly` and `--exact`. With free parameters, the answers are those of the generic member.

    >>> Germ("x^3 + y^3 + z^3 + t*x*y*z", parameters="t")
    Germ('x^3+y^3+t*x*y*z+z^3', 'x,y,z', 't')
    """

    def __init__(
        self,
        f: object,
        variables: Names | None = None,
        parameters: Names | None = None,
        minpoly: object = None,
        *,
        exact: bool = False,
    ) -> None:
        self._input = _input.read(f, variables, parameters, minpoly, exact)
        self._native = _native.Germ(self._input)

    def _ask(self, question: str, count: int | None = None, number: str = "") -> Any:
        return json.loads(self._native.ask(question, count, number))

    @property
    def polynomial(self) -> Formula:
        """The polynomial, expanded. For a power series it is a jet that determines it."""
        return Formula.of(*self._ask("description")["f"])

    @property
    def variables(self) -> list[str]:
        """The names of the variables."""
        return list(self._ask("description")["variables"])

    def milnor_number(self) -> int:
        """The dimension of the Milnor algebra.

        >>> Germ("x5+x2y2+y5").milnor_number()
        11
        """
        return int(self._ask("mu"))

    def tjurina_number(self) -> int:
        """The dimension of the Tjurina algebra.

        >>> Germ("x5+x2y2+y5").tjurina_number()
        10
        """
        return int(self._ask("tau"))

    def bfunction(self) -> list[tuple[Fraction, int]]:
        """The roots of the local Bernstein-Sato polynomial, ascending, with their multiplicities. One is -1.

        >>> Germ("x*y").bfunction()
        [(Fraction(-1, 1), 2)]
        """
        return Roots((Fraction(root), count) for root, count in self._ask("bernstein"))

    def spectrum(self) -> list[tuple[Fraction, int]]:
        """The spectral numbers, ascending, with their multiplicities. In n variables they lie in (-1, n-1).

        >>> Germ("x^3+y^3").spectrum()
        [(Fraction(-1, 3), 1), (Fraction(0, 1), 2), (Fraction(1, 3), 1)]
        """
        counts: Counter[str] = Counter()
        for number, _, count in self._ask("sppairs"):
            counts[number] += count
        return Rows((Fraction(number), count) for number, count in counts.items())

    def spectral_pairs(self) -> list[tuple[Fraction, int, int]]:
        """The spectral numbers with their weights and multiplicities. Weights are centred at n-1.

        >>> Germ("x5+x2y2+y5").spectral_pairs()[0]
        (Fraction(-1, 2), 2, 1)
        """
        return Rows((Fraction(number), weight, count) for number, weight, count in self._ask("sppairs"))

    def monodromy(self) -> list[tuple[Fraction, int, int]]:
        """The Jordan blocks of M, for the monodromy exp(-2 pi i M): an eigenvalue, a size, and their number.

        >>> Germ("x5+x2y2+y5").monodromy()[0]
        (Fraction(1, 2), 2, 1)
        """
        return Rows((Fraction(value), size, count) for value, size, count in self._ask("monodromy"))

    def good_basis(self, order: int = 1) -> GoodBasis:
        """Saito's good basis modulo s^order, and the matrices of t on it.

        >>> Germ("x^2+y^3").good_basis().degrees
        [Fraction(5, 6), Fraction(7, 6)]
        """
        answer = self._ask("good basis", _input.count(order, "order"))
        degrees = [Fraction(degree) for degree in answer["degrees"]]
        zero: list[Fraction | Formula] = [Fraction(0)]
        a0 = [zero * len(degrees) for _ in degrees]
        for row, column, (plain, latex) in answer["a0"]:
            a0[row][column] = _number(plain, latex)
        elements = [[Formula.of(*term) for term in row] for row in zip(*answer["elements"], strict=True)]
        return GoodBasis(a0, degrees, elements)

    def hodge_ideal(self, alpha: Fraction | int | str, level: int) -> list[Formula]:
        """The Hodge ideal of a level for 0 < alpha <= 1, as a reduced standard basis of the local ring.

        >>> Germ("x^2+y^3").hodge_ideal(1, 2)
        ['x^3', '3*x^2*y-y^4', 'x*y^3', 'y^5']
        """
        return self._ideal("hodge", alpha, level)

    def higher_multiplier_ideal(self, alpha: Fraction | int | str, level: int) -> list[Formula]:
        """The step alpha + level of the microlocal V-filtration of the local ring, for 0 < alpha <= 1.

        >>> Germ("x^2+y^3").higher_multiplier_ideal("5/6", 1)
        ['x', 'y^2']
        """
        return self._ideal("higher multiplier", alpha, level)

    def multiplier_ideal(self, exponent: Fraction | int | str) -> list[Formula]:
        """The multiplier ideal of a power of f.

        >>> Germ("x^2+y^3").multiplier_ideal(Fraction(5, 6))
        ['x', 'y']
        """
        return self._ideal("multiplier", exponent, 0)

    def _ideal(self, kind: str, number: object, level: int) -> Ideal:
        return Ideal(
            Formula.of(*generator)
            for generator in self._ask(kind, _input.count(level, "level"), _input.rational(number))
        )

    def report(self, hodge: int | None = None) -> dict[str, Any]:
        """What `bl info --json` prints; with `hodge`, also the table of the ideals up to this level.

        >>> Germ("x^3+y^7+x*y^5").report()["arnold"]
        'E12'
        """
        return Report(self._ask("report", None if hodge is None else _input.count(hodge, "level")))

    def plot(self) -> Picture:
        """The spectral pairs over the roots of the b-function, as SVG.

        >>> Germ("x^2+y^3").plot()[:4]
        '<svg'
        """
        return Picture(self._ask("picture"))

    def __repr__(self) -> str:
        given = self._input
        arguments = [self.polynomial, ",".join(self.variables), ",".join(given.parameters), given.minimal_polynomial]
        while not arguments[-1]:
            arguments.pop()
        return f"Germ({', '.join(map(repr, arguments))})"

    def _repr_latex_(self) -> str:
        return self.polynomial._repr_latex_()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._input,)


def _restored(given: Input) -> Germ:
    return Germ(given.text, given.variables, given.parameters, given.minimal_polynomial, exact=given.exact)


def _number(plain: str, latex: str) -> Fraction | Formula:
    return Fraction(plain) if re.fullmatch(r"-?\d+(/\d+)?", plain) else Formula.of(plain, latex)
