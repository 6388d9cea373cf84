"""Results to files, in the format that the file's name asks for."""

from __future__ import annotations

from typing import Any

from arrangement.errors import InputError
from arrangement.io.display.catalogue import profile_of
from arrangement.io.write.csv_rows import write_csv
from arrangement.io.write.geojson import feature_collection
from arrangement.io.write.graphml import write_graphml
from arrangement.io.write.json_documents import document, dump_json
from arrangement.profile import Profile
from arrangement.remedies import Message, Option
from arrangement.support.files import RESULT_FORMATS, FilePath, replacing, require_format


def write(result: Any, path: FilePath, *, limit: int | None = None) -> None:
    """Write a result to a file, which appears whole or not at all.

    Args:
        result: What `to_dict` takes; for GraphML, a decomposition, a DCEL or a graph.
        path: Its ending picks the format: .csv, .json, .geojson or .graphml.
        limit: The most regions, largest first, or steps. By default, all.

    Raises:
        InputError: If the file cannot be written, or is the one that the profile came from.
        UnsupportedError: If the result does not suit the format.

    Examples:
        >>> import arrangement as ar
        >>> import pathlib, tempfile
        >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     ar.write(d, file := pathlib.Path(folder, "regions.csv"), limit=2)
        ...     len(file.read_text().splitlines())
        3
    """
    write_result(result, path, limit, profile_of(result))


def write_result(result: Any, path: FilePath, limit: int | None, profile: Profile | None) -> None:
    """Write a result, as `write` does. The command knows the profile where the result may not."""
    suffix = require_format(path, RESULT_FORMATS)
    if suffix == ".graphml" and limit is not None:
        raise InputError(Message("A graph is written whole. Leave out ", Option("limit"), "."))
    # Excel reads UTF-8 only after a byte-order mark, which other tools do not expect.
    is_ascii = profile is None or str(profile.items + profile.criteria).isascii()
    encoding = "utf-8-sig" if suffix == ".csv" and not is_ascii else "utf-8"
    with replacing(path, profile.source if profile else None) as draft:
        if suffix == ".graphml":
            write_graphml(result, draft, profile)
            return
        with draft.open("w", encoding=encoding, errors="backslashreplace", newline="") as stream:
            if suffix == ".csv":
                write_csv(result, stream, limit)
            elif suffix == ".geojson":
                dump_json(feature_collection(result, limit), stream)
            else:
                dump_json(document(result, limit), stream)
