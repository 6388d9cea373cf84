"""A path, standard input or an open file to its bytes, and bytes to text."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import zlib
from pathlib import Path
from typing import IO, Any

from arrangement.errors import InputError
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import MAX_BYTES, require_at_most
from arrangement.io.read.wording import cited, refusal

InputFile = str | os.PathLike[str] | IO[Any]

WHAT_IS_READ = "Give a CSV, TSV, Markdown, xlsx, xls, ods, JSON, Parquet or PrefLib file."

_OTHER_KINDS = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "a picture",
    rb"PAR1.*\x00": "a Parquet file that is cut short",
    rb"SQLite format 3": "a database",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": "an archive to be unpacked first",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)": "an HTML or XML page",
}

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKED_ENCODINGS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}


def load(source: InputFile) -> tuple[bytes | str, Path | None]:
    """Return the content, unpacked if it is gzipped, and the file that it came from."""
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("Standard input is closed. Give the file's path.")
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if isinstance(source, str | os.PathLike):
        path = Path(os.path.expanduser(source))
        return _unpacked(_file_content(path)), path.absolute()
    if not hasattr(source, "read"):
        raise InputError(
            f"read() takes a path, '-' or an open file, not a {type(source).__name__}. "
            "For a table in memory, use Profile.from_ranks or Profile.from_ratings."
        )
    try:
        content = source.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read the open file: {error}. Give its path instead.") from None
    name = getattr(source, "name", None)
    on_disk = isinstance(name, str) and os.path.isfile(name)
    return _unpacked(content), Path(str(name)).absolute() if on_disk else None


def _file_content(path: Path) -> bytes:
    if os.path.isfile(path):
        require_at_most(MAX_BYTES, os.path.getsize(path), "bytes")
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {str(path)!r}: {cause}. Check the path.") from None


def _unpacked(content: bytes | str) -> bytes | str:
    if isinstance(content, bytes) and content.startswith(b"\x1f\x8b"):
        import gzip

        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"The gzip file is damaged: {error}. Get a whole copy.") from None
    require_at_most(MAX_BYTES, len(content), "bytes")
    return content


def decoded(content: bytes, layout: Layout) -> str:
    """Return the bytes as text, in the encoding that is given or evident."""
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, content[:200], re.DOTALL):
            raise InputError(f"The file is {kind}, not a table. {WHAT_IS_READ}")
    encoding = layout.options.encoding or _evident_encoding(content)
    if encoding is None and len(re.findall(rb"[\x00-\x08\x0e-\x19]", content[:2000])) > 100:
        raise InputError(f"The file is not text. {WHAT_IS_READ}")
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    except (LookupError, ValueError):
        problem = "{encoding} is a name such as utf-8 or cp1252, not {}."
        raise refusal(problem, repr(encoding)) from None
    if encoding is None and _looks_western(content):
        text = content.decode("cp1252")
        word = next(word for word in re.split(r"[ \t\r\n,;]", text) if not word.isascii())
        note = "The file is not UTF-8, and was read as cp1252. If {} is misspelt, give {encoding}."
        layout.note(note, cited(word))
        layout.settings.propose(Evidence.FILE, encoding="cp1252")
        return text
    raise refusal(
        "Line {} is not valid {}. Name the file's encoding, as in {encoding:cp1252}. Others are "
        "cp1250, cp1251, gbk, cp932 and cp949.",
        line,
        encoding or "UTF-8",
    )


def _evident_encoding(content: bytes) -> str | None:
    for encoding, marks in _MARKED_ENCODINGS.items():
        if content.startswith(marks):
            return encoding
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _looks_western(content: bytes) -> bool:
    """Return whether high bytes stand alone, as accents do. Other scripts come in runs."""
    undefined, run, utf8_pair = rb"[\x81\x8d\x8f\x90\x9d]", rb"[\x80-\xff]{3}", rb"\xc3[\x80-\xbf]"
    return not re.search(b"|".join([undefined, run, utf8_pair]), content)
