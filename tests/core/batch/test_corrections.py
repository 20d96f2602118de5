from vcfcore.batch.corrections import Correction
from vcfcore.reading.applying import Read

ROW = Read("petroleum", {"temperature": "26,5 C", "volume": "1000,5 m3", "pressure": "9 kPa", "decimal": ","})
AS_OPENED = {"temperature": "26.5 C", "volume": "1000.5 m3", "pressure": "9 kPa", "edition": "2019"}


def test_only_what_changed_goes_into_the_row_and_in_the_rows_decimal_mark():
    now = AS_OPENED | {"temperature": "25.6 C", "pressure": "", "edition": "1980"}
    read = Correction("petroleum", AS_OPENED, now).applied_to(ROW)
    assert read.texts == {"temperature": "25,6 C", "volume": "1000,5 m3", "edition": "1980", "decimal": ","}
    assert read.remark == (
        "Corrected by hand: Edition from 2019 to 1980 tables; Line or tank temperature from 26.5 C to 25.6 C; "
        "Line pressure from 9 kPa to empty."
    )


def test_another_decimal_mark_is_no_correction():
    assert Correction("petroleum", AS_OPENED, ROW.texts | {"edition": "2019"}).changed == []
