import openpyxl
import pytest

from envyvax.inputs.table_choice import TableChoice


@pytest.fixture
def saved(tmp_path):
    """Save bytes, text (with " / " between rows) or a workbook's sheets, and choose the file."""

    def save(key, content, **choices):
        file = tmp_path / "table"
        if isinstance(content, dict):
            workbook = openpyxl.Workbook()
            workbook.remove(workbook.active)
            for name, rows in content.items():
                sheet = workbook.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            workbook.save(file)
        elif isinstance(content, str):
            file.write_text(content.replace(" / ", "\n") + "\n", encoding="utf-8")
        else:
            file.write_bytes(content)
        return TableChoice(key, file, **choices)

    return save
