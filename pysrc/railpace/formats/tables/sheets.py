"""Get the cells of any table file: delimited text in any encoding, or a workbook."""

from railpace.formats.decoding import ZIP_MARK, decode
from railpace.formats.findings import Findings
from railpace.formats.limits import require_size
from railpace.formats.reading import Source
from railpace.formats.tables.cells import Allowance, Sheet
from railpace.formats.tables.delimited import read_delimited


def read_sheets(
    source: Source, findings: Findings | None = None, allowance: Allowance | None = None
) -> list[Sheet]:
    """Return a workbook's sheets, or a text file as one sheet."""
    require_size(source.name, len(source.data))
    findings, allowance = findings or Findings(), allowance or Allowance()
    if source.data.startswith(ZIP_MARK):
        from railpace.formats.tables.workbook import read_workbook

        return read_workbook(source, findings, allowance)
    return [read_delimited(source, decode(source, findings), allowance)]
