"""The library's remedies, in the command's words."""

from __future__ import annotations

import re
import shlex
import sys

from arrangement.remedies import Call, Option, Remedy, parts_of

_FLAGS = {
    Option("slice"): "--vary A,B,C",
    Option("samples"): "--samples N",
    Call("estimate"): "--samples N",
    Call("decompose"): "the regions of the full ranking",
    Call("decompose_top"): "--top K",
    Call("decompose_item"): "--item NAME",
    Call("pair_split"): "--pair A,B",
}
"""Any other option's flag is its keyword."""


def for_the_command(text: str) -> str:
    return "".join(part if isinstance(part, str) else _flag(part) for part in parts_of(text))


def shell_word(text: str) -> str:
    """The text as one argument. Double quotes suit both cmd.exe and Unix shells."""
    if re.fullmatch(r"[\w@+=:,./-]+", text):
        return text
    if sys.platform == "win32":
        # Backslashes are doubled only before a quote, the closing one included.
        return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
    # A Unix shell acts on these even between double quotes.
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'


def _flag(remedy: Remedy) -> str:
    if remedy in _FLAGS or isinstance(remedy, Call):
        return _FLAGS.get(remedy, str(remedy))
    flag = "--" + remedy.keyword.replace("_", "-")
    if remedy.value is None or remedy.value is True:
        return flag
    return f"{flag} {shell_word(str(remedy.value))}"
