"""The programs that may run a Python script for this process."""

from __future__ import annotations

import os
import sys
from pathlib import Path


def interpreters() -> list[Path]:
    """Those that exist, likeliest first.

    Where Python is embedded or frozen, `sys.executable` is empty or is the application itself,
    which must not be started a second time.
    """
    if getattr(sys, "frozen", False):
        return []
    running = Path(sys.executable or "")
    found = [running] if running.name.lower().startswith(("python", "pypy")) else []
    versioned = f"bin/python{sys.version_info.major}.{sys.version_info.minor}"
    for prefix in (sys.exec_prefix, sys.base_exec_prefix):
        found.append(Path(prefix, "python.exe" if sys.platform == "win32" else versioned))
    return [path for path in dict.fromkeys(found) if os.path.isfile(path)]
