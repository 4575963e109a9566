"""xlsx and xls workbooks, read by calamine once their size is known to be safe."""

import io
import re
import zipfile
from collections.abc import Iterator

from forecasting.errors import InputError, PinkcastError
from forecasting.inputs import limits
from forecasting.inputs.sheet import Sheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# The address of a cell with content. Empty formatted cells cost nothing.
_CELL = rb"""r=["']%b["'][^<>]*(?<!/)>(?!</)"""
_BEYOND_Z = re.compile(_CELL % rb"([A-Z]{2,3})\d+")
_MILLIONTH_ROW = re.compile(_CELL % rb"[A-Z]+(\d{7,12})")
_FAR_ROW = re.compile(_CELL % rb"[A-Z]+(\d{5,12})")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_workbook(content: bytes, name: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, PasswordError

    try:
        if content.startswith(_ZIP):
            _check_before_unpacking(content, name)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets, cells = [], 0
        for title in workbook.sheet_names:
            sheet = workbook.get_sheet_by_name(title)
            last_row, last_column = sheet.end or (0, 0)
            limits.check_shape(name, last_row + 1, last_column + 1)
            cells += (last_row + 1) * (last_column + 1)
            limits.check_shape(name, cells, 1, above_data=cells)
            sheets.append(Sheet(title, sheet.to_python(skip_empty_area=False)))
    except PasswordError:
        raise InputError(f"{name} has a password. Save a copy without one.") from None
    except (PinkcastError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a damaged file can panic the Rust library, which is no `Exception`
        raise InputError(
            f"{name} is damaged, or is not an Excel workbook. Save it again as xlsx or CSV."
        ) from None
    return sheets


def _check_before_unpacking(content: bytes, name: str) -> None:
    """Calamine lays a sheet out as a full rectangle, so one far cell could exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_unpacked(name, sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            columns = max(map(_column_number, _found(_BEYOND_Z, archive, member)), default=1)
            # Up to column Z, only the row limit itself can be passed.
            far = _found(_FAR_ROW if columns > 1 else _MILLIONTH_ROW, archive, member)
            limits.check_shape(name, max(map(int, far), default=1), columns)


def _found(
    pattern: re.Pattern[bytes], archive: zipfile.ZipFile, member: zipfile.ZipInfo
) -> set[bytes]:
    return {match for chunk in _chunks(archive, member) for match in set(pattern.findall(chunk))}


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """Overlapping pieces. Reading to the end also catches a member that understates its size."""
    with archive.open(member) as stream:
        tail = b""
        while piece := stream.read(2**22):
            yield tail + piece
            tail = piece[-200:]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number
