"""Past these a file is refused at once."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

MAX_TEXT_BYTES = 2 * 1024**3
MAX_WALLS = 200_000
MAX_NESTING = 1000
# Shallow nesting can still multiply: ten mapped items of ten mapped items of ...
MAX_ITEMS_PER_ELEMENT = 50_000


@contextmanager
def room_for_nesting() -> Iterator[None]:
    """Each level of nesting takes a few Python frames."""
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, 10 * MAX_NESTING))
    try:
        yield
    finally:
        sys.setrecursionlimit(depth)
