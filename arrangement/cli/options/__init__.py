"""The options that subcommands share, and the values that people type for them."""

from __future__ import annotations

from typing import Any


def add_option(group: Any, usage: str, text: str, **settings: Any) -> None:
    """Add an option to a parser or a group, given its usage, such as "--top K" or "--exact".

    One without a value is a switch. `text` is its help, and `settings` go to argparse.
    """
    flags = [word for word in usage.split() if word.startswith("-")]
    value = usage.split()[-1]
    kind = {"action": "store_true"} if value in flags else {"metavar": value}
    group.add_argument(*flags, help=text, **kind, **settings)
