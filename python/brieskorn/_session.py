"""The language of `bl`."""

from __future__ import annotations

import warnings

from . import _native
from ._errors import Error


class Session:
    """An interpreter that keeps its rings and variables from one text to the next.

    >>> session = Session()
    >>> session.eval("ring R = 0,(x,y),ds; poly f = x2+y3;")
    ''
    >>> session.eval("bfunction(f);")
    '(s+5/6)(s+1)(s+7/6)'
    """

    def __init__(self, *, exact: bool = False) -> None:
        self._native = _native.Session(bool(exact))

    def eval(self, text: str) -> str:
        """Runs a text, and returns the lines that it prints. Its notes become warnings.

        An error ends the text and is raised, with what was printed as its `output`. The failed statement has changed
        nothing, and the earlier ones stay done.
        `plot(f)` without a file prints nothing here; `Germ.plot` gives the picture.
        """
        lines: dict[str, list[str]] = {"output": [], "note": [], "picture": []}
        try:
            self._native.run(text, lambda kind, line: lines[kind].append(line))
        except Error as error:
            error.output = "\n".join(lines["output"])
            raise
        for note in lines["note"]:
            warnings.warn(note, stacklevel=2)
        return "\n".join(lines["output"])
