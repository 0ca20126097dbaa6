"""The one error that bad input raises."""

from __future__ import annotations


class InputError(ValueError):
    """Bad input: the message names the cause and the remedy.

    `code` identifies the cause, and `file` is the file at fault, where there is one.
    """

    def __init__(self, code: str, /, file: str | None = None, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.file = file
        self.values = values

    def message(self, lang: str = "en") -> str:
        """The message in English (`en`) or Chinese (`zh`)."""
        from .report.language import error_text

        return error_text(self, lang)

    def __str__(self) -> str:
        return self.message()

    def in_file(self, file: object) -> InputError:
        """This error, attributed to `file` unless it already names one."""
        if self.file is None:
            self.file = str(file)
        return self
