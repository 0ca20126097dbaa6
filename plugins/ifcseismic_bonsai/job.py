"""Runs the command in the background, and keeps what the panel needs of its result. No Blender in here."""

from __future__ import annotations

import json
import os
import subprocess
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .wording import say

RESULT_FORMAT = 1
WORST_FIRST = ("fail", "undetermined", "pass", "not_appraised")


@dataclass(frozen=True)
class Verdict:
    building: str
    verdict: str
    provisional: bool
    reason: str
    assumed: tuple[str, ...]
    open_checks: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Summary:
    verdicts: tuple[Verdict, ...]
    statuses: dict[str, str]  # by GlobalId, with "#" and the entity number after one that is repeated


def summary_of(result: dict[str, Any]) -> Summary:
    statuses: dict[str, str] = {}
    for storey in (storey for building in result["buildings"] for storey in building["storeys"]):
        for member in (*storey["walls"], *storey["columns"]):
            for name in (member["global_id"], *member.get("duplicates", ())):
                statuses[name] = min(member["status"], statuses.get(name, "not_appraised"), key=WORST_FIRST.index)
    verdicts = (
        Verdict(
            building=building["name"],
            verdict=building["verdict"],
            provisional=building["provisional"],
            reason=building["reason"]["text"],
            assumed=tuple(building["assumed"]),
            open_checks=len({check["rule"] for check in building["checks"] if check["status"] == "needs_survey"}),
            warnings=tuple(warning["text"] for warning in building["warnings"]),
        )
        for building in result["buildings"]
    )
    return Summary(tuple(verdicts), statuses)


class Job:
    """Once it is `done`, it has a `summary` or an `error`."""

    def __init__(self, command: Sequence[str]) -> None:
        self.summary: Summary | None = None
        self._failure = ("", "")
        # Blender's own Python must not leak into the command's.
        environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**environment, "PYTHONIOENCODING": "utf-8"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._thread = threading.Thread(target=self._collect, daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    @property
    def error(self) -> str:
        own, printed = self._failure
        return " ".join(filter(None, (own and say(own), printed)))

    def cancel(self) -> None:
        self._process.kill()

    def _collect(self) -> None:
        output, messages = self._process.communicate()
        if self._process.returncode:
            # Progress comes first; the cause is the last line.
            last = messages.decode("utf-8", "replace").strip().rpartition("\n")[2]
            self._failure = ("" if last and self._process.returncode == 2 else "The command failed.", last)
            return
        try:
            result = json.loads(output)
            if result["format"] == RESULT_FORMAT:
                self.summary = summary_of(result)
                return
        except (ValueError, KeyError, TypeError):
            pass
        self._failure = ("The command's answer was not understood. Update the extension and ifcseismic together.", "")
