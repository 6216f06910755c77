"""Invariants of hypersurface singularities, from the Brieskorn lattice.

>>> from brieskorn import Germ
>>> Germ("x^2 + y^3").spectrum()
[(Fraction(-1, 6), 1), (Fraction(1, 6), 1)]
"""

from . import _native
from ._bfunction import BFunction, HodgeInterval, Jump, Locus, bfct, bfunction
from ._curve import Branch, Curve, Divisor
from ._display import Formula, GoodBasis, Picture
from ._errors import Error, InputError, LimitError, NotIsolatedError, NotSingularError
from ._functions import at_infinity, set_memory_limit, singularities, strata
from ._germ import Germ
from ._periods import Connection, Operator, Periods, connection, periods
from ._session import Session
from ._survey import survey

__version__ = _native.version()

__all__ = [
    "BFunction",
    "Branch",
    "Connection",
    "Curve",
    "Divisor",
    "Error",
    "Formula",
    "Germ",
    "GoodBasis",
    "HodgeInterval",
    "InputError",
    "Jump",
    "LimitError",
    "Locus",
    "NotIsolatedError",
    "NotSingularError",
    "Operator",
    "Periods",
    "Picture",
    "Session",
    "at_infinity",
    "bfct",
    "bfunction",
    "connection",
    "periods",
    "set_memory_limit",
    "singularities",
    "strata",
    "survey",
]
