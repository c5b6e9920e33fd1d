"""Reads the visible sheets of an xlsx, xls or ods file as text.

Each format has a reader that keeps a cell's number format, in which its currency and a phone
number's leading zero live, and that builds nothing for a sheet's empty stretches.
"""

import io
import zipfile
from collections.abc import Iterator

from domain.limits import UNPACKED_BYTES
from locales.workbooks.sheet import Sheet, reading, too_large

__all__ = ["Sheet", "is_workbook", "sheets", "too_large"]

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def sheets(content: bytes) -> Iterator[Sheet]:
    """Each library is imported where it is used, since each is slow to load."""
    with reading():
        if content.startswith(_OLD_EXCEL):
            from locales.workbooks import xls

            return iter(xls.sheets(content))
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > UNPACKED_BYTES:
            raise too_large()
        if "content.xml" in archive.namelist():
            from locales.workbooks import ods

            return iter(ods.sheets(archive))
        from locales.workbooks import xlsx

        return iter(xlsx.sheets(content, archive))
