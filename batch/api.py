"""The public function for batches."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from ..appraisal.survey import Survey
from ..outputs import DEFAULT_OUTPUTS, output_kinds
from ..report.batch_tables import COLUMNS, summary_table
from ..report.language import Words
from .jobs import DEFAULT_MEMORY_GB, DEFAULT_TIMEOUT_S, Settings
from .run import Batch, run_batch

_DTYPES = {str: "str", int: "Int64", float: "float64", bool: "boolean"}


def appraise_batch(
    source: str | os.PathLike[str],
    folder: str | os.PathLike[str],
    survey: Survey | Sequence[Survey] | None = None,
    *,
    kinds: Iterable[str] = DEFAULT_OUTPUTS,
    lang: str = "en",
    jobs: int | None = None,
    timeout_s: float = DEFAULT_TIMEOUT_S,
    memory_gb: float = DEFAULT_MEMORY_GB,
    scheduler: str | None = None,
) -> pd.DataFrame:
    """Appraises a folder tree of models, or a CSV or xlsx inventory, into `folder`, and gives a row a building.

    The columns are those of `summary.csv`. `survey` holds defaults, which an inventory's rows override. A building
    that cannot be appraised is a row whose `status` is `error`; only what stops the whole batch raises `InputError`.
    Calling it again does only what has changed.

    It starts processes, so a script must call it under `if __name__ == "__main__":`.
    """
    words = Words(lang)
    batch = Batch(
        source=Path(source),
        out=Path(folder),
        defaults=(survey,) if isinstance(survey, Survey) else tuple(survey or ()),
        settings=Settings(kinds=output_kinds(kinds), lang=words.lang, timeout_s=timeout_s, memory_gb=memory_gb),
        jobs=jobs,
        scheduler=scheduler,
    )
    summary = run_batch(batch, lambda message: warnings.warn(message, stacklevel=4))
    names, rows = summary_table(summary, words)
    frame = pd.DataFrame(list(rows), columns=names, dtype=object)
    return frame.astype({name: _DTYPES[COLUMNS.get(name, str)] for name in names})
