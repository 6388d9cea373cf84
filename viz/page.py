"""The `Page` that the explorer and the report return, and how it is saved and shown."""

from __future__ import annotations

from html import escape
from pathlib import Path

from arrangement.support.files import FilePath, replacing


class Page:
    """An explorer or a report, as one HTML file. It shows inline in Jupyter.

    Attributes:
        html: The whole document, which needs no server and no network.
        notes: What the page holds fixed or leaves out, one sentence each.
    """

    def __init__(self, html: str, notes: tuple[str, ...], source: Path | None):
        self.html = html
        self.notes = notes
        self._source = source

    def save(self, path: FilePath) -> None:
        """Write the page. If that fails, any existing file is left as it was.

        Args:
            path: The file's name.

        Raises:
            InputError: If the folder does not exist, or the path is that of the input file.

        Examples:
            >>> import pathlib, tempfile, viz
            >>> page = viz.explore([[1, 1, 2], [5, 5, 1]])
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     path = pathlib.Path(folder, "page.html")
            ...     page.save(path)
            ...     path.read_text(encoding="utf-8") == page.html
            True
        """
        with replacing(path, self._source) as draft:
            draft.write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        return (
            '<iframe title="Rankings" '
            'sandbox="allow-scripts allow-downloads allow-modals" '
            f'style="width: 100%; height: 860px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page: {len(self.html) // 1000:,} kB of HTML. Write it with save('page.html').>"
