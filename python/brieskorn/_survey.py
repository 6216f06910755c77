"""Many germs, each on a core of its own."""

from __future__ import annotations

import json
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from functools import partial
from typing import Any

from . import _input, _native
from ._display import Report
from ._errors import Error, LimitError
from ._germ import Germ
from ._input import Names
from ._polynomial import Input

_LEAD_PER_THREAD = 64
"""A survey runs at most this many germs for each thread ahead of the oldest unfinished one."""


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

    A germ that fails, or takes more than `timeout` seconds, has only the keys "f" and "error". If `germs` itself
    raises an exception, the reports on the germs before it come first.

    >>> [report.get("mu") for report in survey(["x^2+y^3", "x^2*y^2", "x^3+y^4"])]
    [2, None, 6]
    """
    if isinstance(germs, str):
        raise TypeError("expected several germs, and not one text")
    variables, parameters = (None if given is None else _input.names(given) for given in (variables, parameters))
    read = partial(_input.read, variables=variables, parameters=parameters, minpoly=minpoly, exact=exact)
    return _Survey(read, timeout).reports(iter(germs))


class _Survey:
    """Its threads end when they have no work. Those of a `ThreadPoolExecutor` would finish all of it at exit."""

    def __init__(self, read: Callable[[object], Input], timeout: float | None) -> None:
        self._read = read
        self._timeout = timeout
        self._cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._lock = threading.Lock()
        self._waiting: deque[tuple[Input, Future[Report]]] = deque()
        self._threads = 0
        self._reader = threading.current_thread()
        self._is_closed = False

    def reports(self, germs: Iterator[object]) -> Iterator[Report]:
        pending: deque[Future[Report]] = deque()
        try:
            while True:
                try:
                    pending.append(self._submit(next(germs)))
                except StopIteration:
                    break
                except Exception:
                    yield from self._remaining(pending)
                    raise
                while pending and (pending[0].done() or len(pending) > _LEAD_PER_THREAD * self._cores):
                    yield pending.popleft().result()
                    self._reader = threading.current_thread()
            yield from self._remaining(pending)
        finally:
            self._is_closed = True

    def _remaining(self, pending: deque[Future[Report]]) -> Iterator[Report]:
        while pending:
            yield pending.popleft().result()
            self._reader = threading.current_thread()

    def _submit(self, f: object) -> Future[Report]:
        future: Future[Report] = Future()
        try:
            germ = f._input if isinstance(f, Germ) else self._read(f)
        except (Error, TypeError) as error:
            future.set_result(Report(f=str(f), error=str(error)))
            return future
        with self._lock:
            self._waiting.append((germ, future))
            if self._threads < self._cores:
                threading.Thread(target=self._serve).start()
                self._threads += 1
        return future

    def _serve(self) -> None:
        while True:
            with self._lock:
                if not self._waiting:
                    self._threads -= 1
                    return
                germ, future = self._waiting.popleft()
            try:
                future.set_result(self._report(germ))
            except BaseException as error:
                future.set_exception(error)

    def _report(self, germ: Input) -> Report:
        start = time.monotonic()

        def check() -> None:
            if self._is_closed or not (threading.main_thread().is_alive() or self._reader.is_alive()):
                raise Error("the survey was abandoned")
            if self._timeout is not None and time.monotonic() - start > self._timeout:
                raise LimitError("timeout: the time limit has passed")

        try:
            check()
            return Report(json.loads(_native.ask(germ, "report", check)))
        except Error as error:
            return Report(f=germ.text, error=str(error))
