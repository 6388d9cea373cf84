"""The page: its source files and its data, joined into one HTML document."""

from __future__ import annotations

import json
import posixpath
import re
from base64 import b64encode
from collections.abc import Iterator
from hashlib import sha256
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from arrangement import Slice
from arrangement.profile import Weights
from arrangement.support.files import FilePath, replacing
from arrangement.weights import Within
from viz.explorer.data import page_data
from viz.explorer.maps import choose_maps


class Page:
    """An explorer page. It shows inline in Jupyter.

    Attributes:
        html: The whole document, which needs no server and no network.
        notes: What the page leaves out or assumes, one sentence each.
    """

    def __init__(self, html: str, notes: tuple[str, ...], source: Path | None):
        self.html, self.notes, self._source = html, notes, source

    def save(self, path: FilePath) -> None:
        """Write the page. The file is either whole or untouched, and never the input file."""
        with replacing(path, self._source) as draft:
            draft.write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        return (
            '<iframe title="Ranking explorer" sandbox="allow-scripts" '
            f'style="width: 100%; height: 860px; border: 0" srcdoc="{escape(self.html)}"></iframe>'
        )

    def __repr__(self) -> str:
        return f"<Page: {len(self.html) // 1000:,} kB of HTML. Write it with save('page.html').>"


def explore(
    source: Any,
    *,
    weights: Weights | None = None,
    top: int | None = None,
    within: Within = None,
    slice: Slice | None = None,
) -> Page:
    """An interactive page of the rankings that the weights of three criteria can give.

    Args:
        source: A profile, an items-by-criteria table in which smaller is better, or a full or
            top-k decomposition.
        weights: Where the point starts. With more than three criteria they also fix the rest.
        top: Open on the regions of the best `top` items.
        within: Linear constraints on the weights, such as `["cost <= 0.3"]`.
        slice: The three criteria that vary. By default they are the first three.

    >>> page = explore([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]], weights=(6, 4, 2))
    >>> page.html.splitlines()[0]
    '<!doctype html>'
    """
    maps = choose_maps(source, weights, top, within, slice)
    # With no "<" in it, no name can end the script element that holds the data.
    data = json.dumps(page_data(maps), separators=(",", ":")).replace("<", "\\u003c")
    modules = dict(_module_urls("scripts"))
    main = modules.pop("scripts/main.js")
    import_map = json.dumps({"imports": modules}, sort_keys=True)
    html = Template(_source("page.html")).substitute(
        style=_source("page.css"),
        data=data,
        import_map=import_map,
        import_map_hash=_base64(sha256(import_map.encode()).digest()),
        main=main,
    )
    return Page(html, maps.notes, maps.weight_set.profile.source)


def _source(name: str) -> str:
    return files("viz.explorer").joinpath(name).read_text(encoding="utf-8")


def _module_urls(folder: str) -> Iterator[tuple[str, str]]:
    """The path of each script under the folder, and a data URL that holds the script."""
    for entry in files("viz.explorer").joinpath(folder).iterdir():
        path = f"{folder}/{entry.name}"
        if entry.is_dir():
            yield from _module_urls(path)
        elif path.endswith(".js"):
            # The last line gives the module its name in the browser's debugger.
            code = f"{_with_full_paths(_source(path), folder)}//# sourceURL={path}\n"
            yield path, f"data:text/javascript;base64,{_base64(code.encode())}"


def _with_full_paths(code: str, folder: str) -> str:
    """Nothing is relative to a data URL, so imports must name the keys of the import map.

    >>> _with_full_paths('import { dot } from "../geometry/vectors.js";', "scripts/model")
    'import { dot } from "scripts/geometry/vectors.js";'
    """
    relative_path = r'(?<= from ")\.\.?/[^"]+'
    return re.sub(relative_path, lambda path: posixpath.normpath(f"{folder}/{path[0]}"), code)


def _base64(content: bytes) -> str:
    return b64encode(content).decode("ascii")
