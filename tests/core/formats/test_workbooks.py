"""Workbooks as programs other than Excel write them, and what they cost."""

import struct
import zipfile

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from helpers import FIXTURES, run_batch
from vcfcore.errors import FileError
from vcfcore.formats.opening import read_book
from vcfcore.formats.sheet import UNCALCULATED

LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(path, cells, strings="", book="xl/workbook.xml", encoding="utf-8"):
    folder, _, name = book.rpartition("/")
    link = '<Relationship Id="{}" Type="' + LINKS + '/{}" Target="{}"/>'
    links = link.format("a", "worksheet", "../data/one.xml") + link.format("b", "sharedStrings", "/words.xml")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", f"<Relationships>{link.format('a', 'officeDocument', book)}</Relationships>")
        archive.writestr(f"{folder}/_rels/{name}.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr(book, f'<workbook xmlns:r="{LINKS}"><sheets><sheet name="A" r:id="a"/></sheets></workbook>')
        archive.writestr("words.xml", f"<sst>{strings}</sst>")
        sheet = (
            f'<?xml version="1.0" encoding="{encoding}"?><x:worksheet><x:sheetData>{cells}</x:sheetData></x:worksheet>'
        )
        archive.writestr("data/one.xml", sheet.encode(encoding))
    return path


@pytest.mark.parametrize(
    ("cell", "strings", "text"),
    [
        ('<c t="inlineStr"><is><t><![CDATA[a < b]]></t></is></c>', "", "a < b"),
        ("<x:c t='s' r='A1'>\n <x:v>0</x:v>\n</x:c>", "<si><r><t>Net </t></r><r><t>bbl</t></r></si>", "Net bbl"),
        ('<c t="s"><v>1</v></c>', "<si/><si><t>ok _xD83D__xDC4D_</t><rPh><t>no</t></rPh></si>", "ok 👍"),
        ("<!-- <c><v>9</v></c> --><c><f>1&gt;0</f><v>12.5</v></c>", "", "12.5"),
        ("<c><f>A2*2</f></c>", "", UNCALCULATED),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_valid_xml_is_read_however_it_is_written(tmp_path, cell, strings, text, encoding):
    path = workbook(tmp_path / "a.xlsx", f"<x:row>{cell}</x:row>", strings, "book/main.xml", encoding)
    assert read_book(path).sheets[0].rows == [[text]]


def test_far_cells_cost_no_more_than_near_ones(tmp_path):
    """One remark is in the last column of every row, and one strays to another column in each."""
    rows = (
        f'<row><c><v>{at}</v></c><c r="{xlsxwriter.utility.xl_col_to_name(100 + 30 * at)}1"><v>1</v></c>'
        '<c r="XFD1"><v>2</v></c></row>'
        for at in range(500)
    )
    found = read_book(workbook(tmp_path / "a.xlsx", "".join(rows))).sheets[0].rows
    assert [sorted(filter(None, row[1:])) for row in found] == [["1", "2"]] * 500
    assert max(map(len, found)) < 200


def ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>'
        )
    return path


def test_an_ods_cell_keeps_its_spaces_and_not_its_comment(tmp_path):
    comment = "<office:annotation><text:p>Ask Sam</text:p></office:annotation>"
    cell = f"<table:table-cell>{comment}<text:p>Net<text:s/>bbl</text:p></table:table-cell>"
    empty = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    assert read_book(ods(tmp_path / "a.ods", f"<table:table-row>{cell}</table:table-row>{empty}")).sheets[0].rows == [
        ["Net bbl"]
    ]


@pytest.mark.parametrize(
    ("result", "is_read"), [(b"\3\0\0\0\0\0\xff\xff", False), (bytes(8), False), (struct.pack("<d", 0.0035), True)]
)
def test_an_xls_formula_with_no_result_is_no_value(capsys, tmp_path, monkeypatch, result, is_read):
    """The fixture's S&W cell is made a formula, in the stream that xlrd takes from the file."""
    import xlrd.compdoc

    locate = xlrd.compdoc.CompDoc.locate_named_stream

    def with_a_formula(document, name):
        memory, start, size = locate(document, name)
        stream = bytes(memory[start : start + size])
        at = next(
            stream.find(struct.pack("<HHHH", kind, length, 1, 9))
            for kind, length in ((0x203, 14), (0x27E, 10))
            if struct.pack("<HHHH", kind, length, 1, 9) in stream
        )
        formula = struct.pack("<HH", 6, 22) + stream[at + 4 : at + 10] + result + bytes(8)
        stream = stream[:at] + formula + stream[at + 4 + stream[at + 2] :]
        return stream, 0, len(stream)

    monkeypatch.setattr(xlrd.compdoc.CompDoc, "locate_named_stream", with_a_formula)
    (row,) = run_batch(capsys, FIXTURES / "percent.xls", "--set", "commodity=crude", "glass_correction=yes")[1]
    assert (row["verdict"], "no stored result" in row["message"]) == (("agrees", False) if is_read else ("error", True))


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("kind", ["xlsx", "ods", "csv", "xls"])
def test_cancel_stops_the_parsing_and_is_no_damage(tmp_path, kind):
    (tmp_path / "a.csv").write_text("a,b\n1,2\n")
    paths = {"xlsx": FIXTURES / "tickets.xlsx", "xls": FIXTURES / "percent.xls", "ods": ods(tmp_path / "a.ods", "")}

    def cancel(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_book(paths.get(kind, tmp_path / "a.csv"), progress=cancel)


def test_running_out_of_memory_is_not_called_damage():
    def run_out(done, total):
        raise MemoryError

    with pytest.raises(FileError, match="not enough memory"):
        read_book(FIXTURES / "tickets.xlsx", progress=run_out)


def test_a_binary_workbook_is_refused_with_the_remedy(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    with pytest.raises(FileError, match=r"Save it as \.xlsx"):
        read_book(tmp_path / "a.xlsb")


def test_an_export_says_which_cell_is_cut(capsys, tmp_path):
    (tmp_path / "a.csv").write_text(
        f"Remarks,Commodity,API @ 60,Temp F,Observed bbl\n{'x' * 40_000},crude,35,80,1000\n"
    )
    said = run_batch(capsys, tmp_path / "a.csv", "--out", tmp_path / "out.xlsx")[2]
    assert "32,767 characters" in said and "cut in A2" in said
    assert len(CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()[1][0]) == 32_767
