"""Families, whole hypersurfaces and surveys. Each takes a polynomial as `Germ` does."""

from __future__ import annotations

import json
import os
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from fractions import Fraction
from typing import Any

from . import _input, _native
from ._display import Report, Roots
from ._errors import Error, LimitError
from ._germ import Germ
from ._input import Names

_LEAD_PER_THREAD = 64
"""A survey runs at most this many germs for each thread ahead of the oldest unfinished one."""


def strata(
    f: object,
    parameters: Names | None = None,
    variables: Names | None = None,
    *,
    roots: bool = False,
    exact: bool = False,
) -> dict[str, Any]:
    """For which values of its parameters a family has which b-function, as `bl strata --json` prints it.

    >>> [stratum["zero"] for stratum in strata("x^7+y^5+a*x^3*y^3", "a")["strata"]]
    [[], ['a']]
    """
    family = _input.read(f, variables, parameters, None, exact)
    return Report(json.loads(_native.ask(family, "roots" if roots else "strata")))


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

    >>> [(own["count"], own["arnold"], own["minpoly"]) for own in singularities("y^2-(x^2-2)^3")["points"]]
    [(2, 'A2', 'a^2-2')]
    """
    hypersurface = _input.read(f, variables, parameters, minpoly, exact)
    return Report(json.loads(_native.ask(hypersurface, "projective" if projective else "affine")))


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
    roots = json.loads(_native.ask(_input.read(f, variables, parameters, minpoly, exact), "bernstein"))
    return Roots((Fraction(root), count) for root, count in reversed(roots))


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


def survey(
    germs: Iterable[object],
    variables: Names | None = None,
    parameters: Names | None = None,
    minpoly: object = None,
    *,
    exact: bool = False,
    timeout: float | None = None,
) -> Iterator[dict[str, Any]]:
    """The report on each germ, in their order, found on all cores. The germs are read only as they are needed.

    A germ that fails, or takes more than `timeout` seconds, has only the keys "f" and "error".

    >>> [report.get("mu") for report in survey(["x^2+y^3", "x^2*y^2", "x^3+y^4"])]
    [2, None, 6]
    """
    if isinstance(germs, str):
        raise TypeError("expected several germs, and not one text")
    is_over = threading.Event()

    def report(f: object) -> dict[str, Any]:
        start = time.monotonic()

        def check() -> None:
            if is_over.is_set() or timeout is not None and time.monotonic() - start > timeout:
                raise LimitError("timeout: the time limit has passed")

        text = f._input.text if isinstance(f, Germ) else str(f)
        try:
            own = f._input if isinstance(f, Germ) else _input.read(f, variables, parameters, minpoly, exact)
            return Report(json.loads(_native.ask(own, "report", check)))
        except Error as error:
            return Report(f=text, error=str(error))

    threads = os.cpu_count() or 1
    pool = ThreadPoolExecutor(threads)
    pending: deque[Future[dict[str, Any]]] = deque()
    try:
        for f in germs:
            pending.append(pool.submit(report, f))
            while pending and (pending[0].done() or len(pending) > _LEAD_PER_THREAD * threads):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        is_over.set()
        pool.shutdown(wait=False, cancel_futures=True)


def set_memory_limit(size: int | None) -> None:
    """Sets the bytes that all computations may hold together. `None` is the default, half of the machine's memory.

    Memory that Python or other libraries hold does not count.
    """
    _native.set_memory_limit(size)
