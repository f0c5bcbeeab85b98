"""Makes workbooks for tests."""

import io

import openpyxl


def workbook(sheets, change=None):
    """The bytes of an .xlsx file. A row is a list, or a text with commas. `change` may edit it before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in (row.split(",") if isinstance(row, str) else row)])
    if change:
        change(book)
    book.save(data := io.BytesIO())
    return data.getvalue()
