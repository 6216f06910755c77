"""Results that are plain lists, dicts and strings, and that a notebook shows as LaTeX or SVG."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

T = TypeVar("T")
_FRACTION = re.compile(r"-?\d{1,999}(/[1-9]\d{,999})?")


class Formula(str):
    """A polynomial or a number as text, which SymPy and Sage can read."""

    latex: str

    @classmethod
    def of(cls, plain: str, latex: str) -> Formula:
        formula = cls(plain)
        formula.latex = latex
        return formula

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


class Picture(str):
    """The text of an SVG picture."""

    def _repr_svg_(self) -> str:
        return str(self)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text("<SVG picture>")


class Rows(list[T]):
    """A list of results."""

    def _repr_latex_(self) -> str:
        return f"${latex(self)}$"


class Roots(Rows[tuple[Fraction, int]]):
    """The roots of a b-function with their multiplicities. It shows as the product."""

    def _repr_latex_(self) -> str:
        factors = (
            rf"\left(s+{latex(-root)}\right)" + (f"^{{{count}}}" if count > 1 else "")
            for root, count in sorted(self, reverse=True)
        )
        return f"${''.join(factors)}$"


class Ideal(Rows[Formula]):
    """The elements of a standard basis."""

    def _repr_latex_(self) -> str:
        return rf"$\left\langle {_joined(self)}\right\rangle$"


class Report(dict[str, Any]):
    """The object that the command prints with --json."""

    def _repr_latex_(self) -> str:
        return f"${latex(self)}$"


@dataclass(frozen=True)
class GoodBasis:
    """Saito's good basis h, with t h = h (A0 + s A1)."""

    a0: list[list[Fraction | Formula]]
    """The rows of A0. An entry that is not rational is a formula."""
    degrees: list[Fraction]
    """The diagonal of A1: the spectral numbers plus one, ascending."""
    elements: list[list[Formula]]
    """For each element of h, its coefficients of 1, s, s^2, and so on."""

    def _repr_latex_(self) -> str:
        return rf"$A_0={_array(self.a0, 'c', '()')},\quad A_1=\mathrm{{diag}}{latex(tuple(self.degrees))}$"


def latex(value: object) -> str:
    """A result for math mode. Text stays text, whatever it holds."""
    if isinstance(value, Formula):
        return value.latex
    if isinstance(value, str) and _FRACTION.fullmatch(value) and str(Fraction(value)) == value:
        value = Fraction(value)
    if isinstance(value, Fraction) and value.denominator > 1:
        return rf"{'-' if value < 0 else ''}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    if isinstance(value, Fraction) or type(value) is int:
        return str(value)
    if isinstance(value, dict):
        return _array(value.items(), "l", "..")
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        return _array(([item] for item in value), "l", "[]")
    if isinstance(value, (list, tuple)):
        opening, closing = "[]" if isinstance(value, list) else "()"
        return rf"\left{opening}{_joined(value)}\right{closing}"
    # Within \text, MathJax and KaTeX disagree on escapes. So each sign stands outside it.
    return "".join(_SIGNS.get(part) or rf"\text{{{part}}}" for part in re.split(_SIGN, str(value)) if part)


_SIGNS = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "\\": r"\backslash{}",
    "^": r"\hat{\ }",
    "~": r"\sim{}",
    "<": r"\lt{}",
    ">": r"\gt{}",
}
_SIGN = f"([{re.escape(''.join(_SIGNS))}])"


def _joined(values: Iterable[object]) -> str:
    return r",\ ".join(latex(value) for value in values)


def _array(rows: Iterable[Iterable[object]], alignment: str, brackets: str) -> str:
    cells = [[latex(cell) for cell in row] for row in rows]
    columns = alignment * max((len(row) for row in cells), default=1)
    body = r"\\ ".join(" & ".join(row) for row in cells)
    return rf"\left{brackets[0]}\begin{{array}}{{{columns}}}{body}\end{{array}}\right{brackets[1]}"
