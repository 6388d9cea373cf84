"""The page: its source files and its data, joined into one HTML document."""

from __future__ import annotations

import json
from hashlib import sha256
from html import escape
from pathlib import Path
from string import Template

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Weights
from arrangement.support.files import FilePath, replacing
from arrangement.weights import Within
from viz.explorer.bundling import base64_text, module_urls, source_text
from viz.explorer.contents import choose_contents
from viz.explorer.payload import page_data
from viz.explorer.value_draws import page_uncertainty

DEFAULT_TITLE = "What matters most?"


class Page:
    """An explorer page. It shows inline in Jupyter.

    Attributes:
        html: The whole document, which needs no server and no network.
        notes: What the page holds fixed or leaves out, one sentence each.
    """

    def __init__(self, html: str, notes: tuple[str, ...], source: Path | None):
        self.html, self.notes, self._source = html, notes, source

    def save(self, path: FilePath) -> None:
        """Write the page. The file is either whole or untouched.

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
            '<iframe title="Ranking explorer" '
            'sandbox="allow-scripts allow-downloads allow-modals" '
            f'style="width: 100%; height: 860px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page: {len(self.html) // 1000:,} kB of HTML. Write it with save('page.html').>"


def explore(
    source: Source,
    *,
    weights: Weights | None = None,
    top: int | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    title: str | None = None,
) -> Page:
    """An interactive page of the rankings that the weights of the criteria can give.

    Args:
        source: A profile, an items-by-criteria table in which smaller is better, or a full or
            top-k decomposition.
        weights: Where the sliders start. By default, the profile's `current_weights`.
        top: Open on the regions of the best `top` items.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: The two or three criteria of the first map. By default they are the first three.
        title: The page's heading, which its reader can change.

    Returns:
        The page, which a notebook shows inline and `save` writes.

    Raises:
        InputError: If the table or an option cannot be used.
        UnsupportedError: For another kind of decomposition, or a slice of more than three.
        TooLargeError: Past 200,000 items, or 50,000 regions of the top asked for.

    Examples:
        >>> import viz
        >>> page = viz.explore([[1, 1, 2], [2, 3, 3], [3, 2, 4]], weights=(6, 4, 2))
        >>> page.html.splitlines()[0]
        '<!doctype html>'
    """
    contents = choose_contents(source, weights, top, within, slice)
    title = DEFAULT_TITLE if title is None else str(title)
    uncertainty = page_uncertainty(contents.weight_set.profile)
    notes = (*contents.notes, *uncertainty.reader_notes)
    facts = {**page_data(contents, title), "notes": notes, "uncertainty": uncertainty.data}
    # With no "<" in it, no name can end the script element that holds the data.
    data = json.dumps(facts, separators=(",", ":")).replace("<", "\\u003c")
    modules = dict(module_urls("scripts"))
    main = modules.pop("scripts/main.js")
    import_map = json.dumps({"imports": modules}, sort_keys=True)
    html = Template(source_text("page.html")).substitute(
        title=escape(title),
        style=source_text("page.css"),
        data=data,
        import_map=import_map,
        import_map_hash=base64_text(sha256(import_map.encode()).digest()),
        main=main,
    )
    all_notes = (*contents.opening_notes, *notes, *uncertainty.author_notes)
    return Page(html, all_notes, contents.weight_set.profile.source)
