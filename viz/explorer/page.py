"""The explorer's page: its template, styles, scripts and data, joined into one HTML document."""

from __future__ import annotations

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

import arrangement as ar
from arrangement.analysis import Source
from arrangement.profile import Weights
from arrangement.remedies import without_remedies
from arrangement.weights import Within
from viz.explorer.contents import choose_contents
from viz.explorer.payload import page_data, sample_uncertain_values
from viz.page import Page

DEFAULT_TITLE = "What matters most?"


def explore(
    source: Source,
    *,
    weights: Weights | None = None,
    top: int | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    title: str | None = None,
) -> Page:
    """Make an interactive page of the rankings that the weights of the criteria can give.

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
    profile = contents.domain.profile
    title = DEFAULT_TITLE if title is None else str(title)
    draws = sample_uncertain_values(profile)
    notes = (*contents.page_notes(), *draws.page_notes)
    data = {**page_data(contents), "title": title, "uncertainty": draws.data}
    data["notes"] = [without_remedies(note) for note in notes]
    modules = _module_urls()
    main = modules.pop("scripts/main.js")
    import_map = json.dumps({"imports": modules}, sort_keys=True)
    sources = files("viz.explorer")
    html = Template(sources.joinpath("page.html").read_text("utf-8")).substitute(
        title=escape(title),
        style=sources.joinpath("page.css").read_text("utf-8"),
        # With no "<" in the data, no name can end the script element that holds them.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        import_map=import_map,
        import_map_hash=b64encode(sha256(import_map.encode()).digest()).decode(),
        main=main,
    )
    return Page(html, (*contents.opening_notes(), *notes, *draws.author_notes), profile.source)


def _module_urls() -> dict[str, str]:
    """Return each script as a data URL, by its path, so that the modules need no server."""
    urls = {}
    for script in files("viz.explorer").joinpath("scripts").iterdir():
        if script.name.endswith(".js"):
            path = f"scripts/{script.name}"
            # Nothing is relative to a data URL, so imports must name the keys of the import map.
            code = script.read_text("utf-8").replace(' from "./', ' from "scripts/')
            code += f"//# sourceURL={path}\n"  # its name in the browser's debugger
            urls[path] = f"data:text/javascript;base64,{b64encode(code.encode()).decode()}"
    return urls
