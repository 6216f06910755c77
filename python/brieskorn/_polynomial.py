"""What the engine reads."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Input:
    """A polynomial with what the flags of `bl info` would say about it."""

    text: str
    variables: list[str] | None = None
    parameters: list[str] = field(default_factory=list)
    minimal_polynomial: str | None = None
    exact: bool = False
