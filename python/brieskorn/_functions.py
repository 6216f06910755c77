"""Families and whole hypersurfaces. Each takes a polynomial as `Germ` does."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from . import _input, _native
from ._display import Report
from ._errors import InputError
from ._input import Names


def strata(
    f: object,
    parameters: Names | None = None,
    variables: Names | None = None,
    *,
    roots: bool = False,
    tjurina: bool = False,
    semigroup: bool = False,
    exact: bool = False,
) -> dict[str, Any]:
    """For which values of its parameters a family has which b-function, as `bl strata --json` prints it.

    With `tjurina`, the strata are those of the Tjurina number. With `semigroup`, f lists the generators of a
    semigroup, and the family is that of all its plane branches.

    >>> [stratum["zero"] for stratum in strata("x^7+y^5+a*x^3*y^3", "a")["strata"]]
    [[], ['a']]
    >>> [stratum["tau"] for stratum in strata((4, 7), semigroup=True, tjurina=True)["strata"]]
    [16, 17, 18]
    """
    if roots and tjurina:
        raise InputError("ask for the roots or for the Tjurina number, and not for both")
    if semigroup and isinstance(f, Iterable) and not isinstance(f, str):
        f = ",".join(map(str, f))
    family = _input.read(f, variables, parameters, None, exact)
    question = "roots" if roots else "tjurina" if tjurina else "strata"
    return Report(json.loads(_native.strata(family, question, semigroup)))


def singularities(
    f: object,
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    projective: bool = False,
    exact: bool = False,
) -> dict[str, Any]:
    """All singular points of f = 0, as `bl info --all --json` prints them.

    >>> [(point["count"], point["arnold"], point["minpoly"]) for point in singularities("y^2-(x^2-2)^3")["points"]]
    [(2, 'A2', 'a^2-2')]
    """
    hypersurface = _input.read(f, variables, parameters, minpoly, exact)
    return Report(json.loads(_native.ask(hypersurface, "projective" if projective else "affine")))


def at_infinity(
    f: object,
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    exact: bool = False,
) -> dict[str, Any]:
    """The invariants at infinity of a tame polynomial, as `bl info --infinity --json` prints them.

    >>> at_infinity("x^2+y^2+x^2*y^2")["infinity"]["spectrum"]
    [['-1/2', 1], ['0', 3], ['1/2', 1]]
    """
    return Report(json.loads(_native.ask(_input.read(f, variables, parameters, minpoly, exact), "infinity")))


def set_memory_limit(size: int | None) -> None:
    """Sets the bytes that all computations may hold together. `None` is the default, half of the machine's memory.

    Memory that Python or other libraries hold does not count.
    """
    _native.set_memory_limit(size)
