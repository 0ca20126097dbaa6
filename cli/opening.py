"""Opens a model for a command. The parser lets other threads run, so the wait is put to use."""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..ifc_reader.source import OpenedModel

_POLL_SECONDS = 0.2
_still_open: list[OpenedModel] = []


def open_with_progress(path: Path, progress: Callable[[str, int, int], None], *needed_next: str) -> OpenedModel:
    """Meanwhile it loads the modules that are `needed_next`, shows that it is alive, and heeds Ctrl-C."""
    from ..ifc_reader.source import open_model

    ended: list[OpenedModel | Exception] = []

    def parse() -> None:
        try:
            ended.append(open_model(path))
        except Exception as error:
            ended.append(error)

    parser = threading.Thread(target=parse, daemon=True)
    progress("opening", 0, 1)
    parser.start()
    for module in needed_next:
        import_module(module, __package__)
    while parser.is_alive():
        parser.join(_POLL_SECONDS)
        progress("opening", 0, 1)
    if isinstance(ended[0], Exception):
        raise ended[0]
    _still_open[:] = [ended[0]]
    return ended[0]


def leave_to_the_system() -> None:
    """For the end of the process: freeing a model entity by entity, and collecting what is left, only costs time."""
    for model in _still_open:
        model.file.this.disown()
    gc.freeze()
