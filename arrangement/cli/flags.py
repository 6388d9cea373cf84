"""The library's remedies, in the command's words."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Sequence

from arrangement.remedies import Call, Message, Option, Remedy, Retry, parts_of

_FLAGS = {
    Option("slice"): "--vary A,B,C",
    Option("samples"): "--samples N",
    Option("executor"): "--workers K or --scheduler ADDRESS",
    Option("checkpoint"): "--checkpoint FILE",
    Call("count_rankings"): "arrangement count",
    Call("estimate"): "--samples N",
    Call("decompose"): "the regions of the full ranking",
    Call("decompose_top"): "--top K",
    Call("decompose_item"): "--item NAME",
    Call("decompose_nonlinear"): "--utility NAME",
    Call("measures"): "arrangement measures",
    Call("robustness"): "arrangement at",
    Call("optimal_rankings"): "arrangement optimal",
    Call("overview"): "arrangement plot",
    Call("pair_split"): "--pair A,B",
    Call("walk"): "arrangement path --straight",
    Call("write"): "-o FILE.csv",
}
"""Any other option's flag is its keyword."""


def for_the_command(text: str, argv: Sequence[str] = ()) -> str:
    """Return a text with its remedies spelled as flags. A `Retry` repeats `argv`, as typed."""
    worded = Message("".join(_worded(part, argv) for part in parts_of(text)))
    worded.parts = parts_of(text)  # a page leaves the remedies out
    return worded


def _worded(part: str | Remedy, argv: Sequence[str]) -> str:
    if isinstance(part, str):
        return part
    if isinstance(part, Retry):
        return " ".join(map(shell_word, ["arrangement", *retried(argv, part)]))
    if part in _FLAGS or isinstance(part, Call):
        return _FLAGS.get(part, str(part))
    return " ".join(map(shell_word, _arguments(part)))


def retried(argv: Sequence[str], retry: Retry) -> list[str]:
    """Return the arguments, with the retry's options in place of those that were typed."""
    replaced = {_flag(option) for option in retry.options}
    kept = [
        word
        for before, word in zip(["", *argv], argv)
        if before not in replaced and word.partition("=")[0] not in replaced
    ]
    return kept + [word for option in retry.options for word in _arguments(option)]


def _flag(option: Option) -> str:
    if option.keyword == "scales":  # it is typed once for each criterion
        return "--scale"
    return "--" + option.keyword.replace("_", "-")


def _arguments(option: Option) -> list[str]:
    """Return an option as the words to type. A tuple of values repeats the flag."""
    flag = _flag(option)
    if option.value is None or option.value is True:
        return [flag]
    words = []
    for value in map(str, option.value if isinstance(option.value, tuple) else [option.value]):
        words += [f"{flag}={value}"] if value.startswith("-") else [flag, value]
    return words


def shell_word(text: str) -> str:
    """Quote the text as one argument. Double quotes suit both cmd.exe and Unix shells."""
    if re.fullmatch(r"[\w@+=:,./-]+", text):
        return text
    if sys.platform == "win32":
        # Backslashes are doubled only before a quote, the closing one included.
        return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""') + '"'
    # A Unix shell acts on these even between double quotes.
    return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
