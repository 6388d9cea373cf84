"""Loading this project's `viz`, whatever else of that name comes first on the path."""

from __future__ import annotations

import sys
from importlib.machinery import PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path

import arrangement
from arrangement.errors import UnsupportedError


def load_own_viz() -> None:
    """Make `import viz` give the package that is installed beside `arrangement`."""
    home = Path(arrangement.__file__).parent.parent
    spec = PathFinder.find_spec("viz", [str(home)])
    if not (spec and spec.loader and spec.origin and _is_ours(spec.loader)):
        raise UnsupportedError(
            f"The package viz in {home} is missing, or another project's viz has overwritten it. "
            "Install rank-arrangement again, in an environment without the other viz."
        )
    if "viz" not in sys.modules:
        sys.modules["viz"] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules["viz"])
    loaded = getattr(sys.modules["viz"], "__file__", None)
    if loaded is None or Path(loaded).resolve() != Path(spec.origin).resolve():
        raise UnsupportedError(
            f"This process has already imported another viz ({loaded or 'a plain folder'}). "
            "Rename that one, or run the command in a process of its own."
        )


def _is_ours(loader: object) -> bool:
    """Return whether a viz is this project's. It only reads `__init__.py`, and runs nothing."""
    source = loader.get_source("viz") if isinstance(loader, SourceFileLoader) else None
    return source is None or "`arrangement`" in source
