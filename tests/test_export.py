import io

import openpyxl
import pandas as pd

from forecasting.export import csv_bytes, workbook_bytes

FRAME = pd.DataFrame({"=name": ["=1+1", "@x", "plain"], "value": [-1.5, None, 3]})


def test_csv_text_cannot_run_and_numbers_stay_numbers():
    lines = csv_bytes(FRAME).decode("utf-8-sig").splitlines()
    assert lines == ["'=name,value", "'=1+1,-1.5", "'@x,", "plain,3"]


def test_workbook_text_is_stored_as_text():
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes({"Sheet": FRAME}))).active
    cells = [(cell.value, cell.data_type) for cell in (sheet["A1"], sheet["A2"], sheet["B2"])]
    assert cells == [("=name", "s"), ("=1+1", "s"), (-1.5, "n")]
