"""A canvas for tens of thousands of like pages, all of which reportlab keeps in memory."""

from io import BytesIO
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase.pdfdoc import PDFStream

from examadmin.documents.pdf.fonts import FormCanvas


class _Contents(PDFStream):
    """Lets go of its bytes once they are in the file, so that no page is held twice."""

    def format(self, document: Any) -> Any:
        written = super().format(document)
        self.content = self.dictionary = None
        return written


class SheetsCanvas(FormCanvas):
    """A4 pages of text and lines only: they all share the first one's resources."""

    def __init__(self) -> None:
        super().__init__(BytesIO(), pagesize=A4)

    def showPage(self) -> None:
        super().showPage()
        document = self._doc  # type: ignore[attr-defined]
        first, page = document.Pages[0], document.Pages[-1]
        page.check_format(document)
        page.Resources, page.MediaBox, page.Trans = first.Resources, first.MediaBox, None
        page.Contents = _Contents(page.Contents.dictionary, page.Contents.content)
        # The page is now complete, and its two dozen empty fields would weigh as much as its text.
        page.Override_default_compilation = True
        page.__dict__ = {name: value for name, value in vars(page).items() if value}

    def getpdfdata(self) -> bytes:
        """The file, without the copy that `save` makes."""
        with self._saving:
            return bytes(super().getpdfdata())  # type: ignore[no-untyped-call]
