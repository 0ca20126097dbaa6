"""The appraisal that is running or done. It is never saved with the scene, where it could outlive its model."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import bpy  # pyright: ignore[reportMissingImports]

from . import model
from .job import Job, Summary

_POLL_SECONDS = 0.25


@dataclass(frozen=True)
class Run:
    job: Job
    stamps: tuple[object, ...]
    folder: Path


current: Run | None = None


def stamps() -> tuple[object, ...]:
    """Changes when anything does that the result rests on."""
    facts = bpy.context.scene.ifcseismic
    return _stamp(model.saved_path()), model.has_unsaved_changes(), facts.flags(), _stamp(facts.survey_path())


def _stamp(path: Path | None) -> object:
    try:
        return path and (path, path.stat().st_mtime_ns)
    except OSError:
        return None


def start(command: list[str], folder: Path) -> None:
    global current
    forget()
    before = stamps()
    current = Run(Job(command), before, folder)
    bpy.app.timers.register(watch, first_interval=_POLL_SECONDS)


def watch() -> float | None:
    if is_running():
        return _POLL_SECONDS
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()
    return None


def is_running() -> bool:
    return current is not None and not current.job.done


def summary() -> Summary | None:
    """None unless the result is of the model and the facts as they are now."""
    return current.job.summary if current and current.job.done and current.stamps == stamps() else None


@bpy.app.handlers.persistent
def forget(*_: object) -> None:
    global current
    if current:
        current.job.cancel()
    current = None
    if bpy.app.timers.is_registered(watch):
        bpy.app.timers.unregister(watch)
