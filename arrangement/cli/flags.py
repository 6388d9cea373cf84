"""The library's remedies, in the command's words."""

from __future__ import annotations

from arrangement.io import shell_word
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


def _flag(remedy: Remedy) -> str:
    if remedy in _FLAGS or isinstance(remedy, Call):
        return _FLAGS.get(remedy, str(remedy))
    flag = "--" + remedy.keyword.replace("_", "-")
    if remedy.value is None or remedy.value is True:
        return flag
    return f"{flag} {shell_word(str(remedy.value))}"
