"""The exceptions. Their messages are those of the command."""


class Error(Exception):
    """A computation gave no answer."""

    output: str = ""
    """What a text of `Session.eval` had printed before."""


class InputError(Error, ValueError):
    """The input has no meaning, or none that is supported."""


class NotSingularError(InputError):
    """The origin is a smooth point of f, or does not lie on it."""


class NotIsolatedError(InputError):
    """The critical point at the origin is not isolated, or a hypersurface has infinitely many singular points."""


class LimitError(Error):
    """The answer is defined, but needs more memory or time than it may take."""
