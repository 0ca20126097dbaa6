"""Warnings as data; `report` words them."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Note:
    """Something the reader of a result should know. A provisional note makes the verdict provisional."""

    code: str
    values: dict[str, str | int | float] = field(default_factory=dict)
    elements: tuple[str, ...] = ()
    provisional: bool = False
