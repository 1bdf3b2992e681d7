import pytest

from haiso.formats import read_problem
from tests.formats.files import refused

JAPANESE = ["㈱髙島屋", "ｾﾌﾞﾝｲﾚﾌﾞﾝ", "A店", "上尾", "①号店", "能代ソース表", "渡邊商店"]
WESTERN = ["Müller", "Café", "Straße", "Ärzte", "Joe’s", "São João", "Øst", "Éclair – 5 €", "Größe"]


def sheet(name):
    return f"name,lat,lon\r\n{name},35.9,139.5\r\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_with_no_warning(files, encoding):
    assert files.sheet(sheet("髙島屋 Café").encode(encoding)).locations[1].name == "髙島屋 Café"
    assert not files.warnings


@pytest.mark.parametrize(
    ("name", "encoding"), [*((name, "cp932") for name in JAPANESE), *((name, "cp1252") for name in WESTERN)]
)
def test_a_code_page_is_told_from_one_word_and_named(files, name, encoding):
    assert files.sheet(sheet(name).encode(encoding)).locations[1].name == name
    assert files.warned(f"read as {encoding}")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва Центр", "cp1251"), ("서울역점", "cp949"), ("北京朝阳店", "gbk")]
)
def test_another_code_page_is_refused_until_it_is_named(files, name, encoding):
    with refused("--encoding"):
        files.sheet(sheet(name).encode(encoding))
    assert files.sheet(sheet(name).encode(encoding), encoding).locations[1].name == name


def test_one_foreign_byte_in_utf8_is_refused_with_its_line(files):
    with refused("line 3"):
        files.sheet(sheet("Müller").encode() + "Café,35.8,139.4".encode("cp1252"))


def test_json_may_be_utf16(files):
    assert files.read('{"name": "配送"}'.encode("utf-16")).name == "配送"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02", "not a text file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"),
        (b"PK\x03\x04 cut short", "cannot be read as a workbook"),
    ],
)
def test_what_is_no_input_is_named(files, content, cause):
    with refused(cause):
        files.sheet(content)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with refused("cannot be read"):
            read_problem(path)


def test_a_flag_for_another_format_is_refused(files):
    with refused("--depot, --vehicles: cannot be used .* JSON"):
        files.sheet("{}")
    with refused("--round: cannot be used .* a sheet"):
        files.read(sheet("a"), rounding="exact")
