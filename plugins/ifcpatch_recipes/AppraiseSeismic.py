"""An ifcpatch recipe. Set IFCPATCH_RECIPE_DIR to this folder, where ifcseismic and ifcpatch are both installed."""

from __future__ import annotations

import logging
import tempfile
from pathlib import Path
from typing import Any

import ifcopenshell

import ifcseismic  # pyright: ignore[reportMissingImports]


class Patcher:
    def __init__(self, file: ifcopenshell.file, logger: logging.Logger, *arguments: str) -> None:
        """Appraise a building for earthquakes under GB 50023

        Gives a copy of the model with SeismicAppraisal property sets, and its failing walls and columns red.

        :param arguments: Facts as key=value, under the keys of a survey file. Also survey=FILE.toml and lang=zh or en.

        Example:

        .. code:: python

            facts = ["intensity=8", "year=1975"]
            output = ifcpatch.execute({"file": model, "recipe": "AppraiseSeismic", "arguments": facts})
        """
        self.file, self.logger = file, logger
        self.file_patched: Any = None
        self._facts: dict[str, str] = {}
        for argument in arguments:
            key, equals, value = (part.strip() for part in str(argument).partition("="))
            if not (key and equals and value) or key in self._facts:
                raise ValueError(f"Give each fact once, as key=value, such as intensity=8; found {argument!r}.")
            self._facts[key] = value

    def patch(self) -> None:
        facts = dict(self._facts)
        lang, survey = facts.pop("lang", "en"), facts.pop("survey", None)
        surveys = [ifcseismic.Survey(**facts), *([ifcseismic.read_survey(survey)] if survey else [])]
        result = ifcseismic.appraise(self.file, surveys)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "appraised.ifc")
            ifcseismic.write_ifc(result, self.file, path, lang)
            self.file_patched = ifcopenshell.file.from_string(path.read_text(encoding="utf-8"))
        for building in result.buildings:
            level = logging.INFO if building.verdict == "pass" and not building.provisional else logging.WARNING
            self.logger.log(level, "%r: %s%s", building.name, building.verdict, " (provisional)" * building.provisional)
