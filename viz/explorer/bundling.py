"""The page's own files, and its scripts as modules that need no server."""

from __future__ import annotations

import posixpath
import re
from base64 import b64encode
from collections.abc import Iterator
from importlib.resources import files


def source_text(name: str) -> str:
    return files("viz.explorer").joinpath(name).read_text(encoding="utf-8")


def module_urls(folder: str) -> Iterator[tuple[str, str]]:
    """The path of each script under the folder, and a data URL that holds the script."""
    for entry in files("viz.explorer").joinpath(folder).iterdir():
        path = f"{folder}/{entry.name}"
        if entry.is_dir():
            yield from module_urls(path)
        elif path.endswith(".js"):
            # The last line gives the module its name in the browser's debugger.
            code = f"{_with_full_paths(source_text(path), folder)}//# sourceURL={path}\n"
            yield path, f"data:text/javascript;base64,{base64_text(code.encode())}"


def _with_full_paths(code: str, folder: str) -> str:
    """Nothing is relative to a data URL, so imports must name the keys of the import map.

    >>> _with_full_paths('import { dot } from "../geometry/vectors.js";', "scripts/model")
    'import { dot } from "scripts/geometry/vectors.js";'
    """
    relative_path = r'(?<= from ")\.\.?/[^"]+'
    return re.sub(relative_path, lambda path: posixpath.normpath(f"{folder}/{path[0]}"), code)


def base64_text(content: bytes) -> str:
    return b64encode(content).decode("ascii")
