"""Load a module of compiled loops: from numba's cache, or by compiling it, or else not at all.

Such a module lists the kernels that Python calls in `KERNELS`, and has a `warm_up()` that calls
each of them on a tiny problem. A child process does the compiling, because LLVM cannot be
interrupted but a process can be killed. It leaves the machine code in the cache.
"""

from __future__ import annotations

import gc
import os
import sys
import threading
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from arrangement.support.progress import note, waiting
from arrangement.support.threads import raise_if_abandoned

CACHE_BYTES = 1 << 20
"""The free space that the cache needs: enough for the machine code of one module."""

_loading = threading.Lock()
_loaded: dict[str, Any] = {}
_note_once = cache(note)


def load_loops(name: str, purpose: str) -> Any:
    """Return the module `name`, compiled; or None, with a note, if numba cannot be used.

    `purpose` ends the sentence "Compiling the loops for ...".
    """
    with _loading:
        if name not in _loaded:
            _loaded[name] = _load(name, purpose)
        return _loaded[name]


def _load(name: str, purpose: str) -> Any:
    try:
        loops = _Loops(name)
        if not loops.load_from_cache():
            with waiting(f"Compiling the loops for {purpose}, which takes a few seconds"):
                loops.compile()
    except Exception as error:  # whatever numba's trouble is, Python gives the same result
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        _note_once(
            f"numba cannot be used ({cause}), so this runs in plain Python. "
            "The result is the same, but it may take 100 times as long."
        )
        return None
    return loops.module


class _Loops:
    """One module's kernels, and their files in the cache.

    A checksum is kept beside the files, because LLVM crashes on damaged machine code.
    """

    def __init__(self, name: str):
        module: Any = import_module(name)
        self.module = module
        # numba notices a change only in a kernel's own file, so name the cache after all of them.
        here = Path(__file__).parent
        sources = [*here.glob("*.py"), here.parent / "error_bounds.py", Path(module.__file__)]
        self._version = _checksum(sources)
        for kernel in self.module.KERNELS:
            kernel.py_func.__qualname__ = f"{kernel.__name__}_{self._version}"
        self._folder = self._enable_cache()

    def _enable_cache(self) -> Path | None:
        """Return the folder that numba chooses, or None if it can write to none."""
        try:
            for kernel in self.module.KERNELS:
                kernel.enable_caching()
        except RuntimeError:
            return None
        return Path(kernel.stats.cache_path)

    def _files(self) -> list[Path]:
        return list(self._folder.glob(f"*_{self._version}-*.nb?")) if self._folder else []

    def _checksum_file(self) -> Path:
        if self._folder is None:
            raise FileNotFoundError
        return self._folder / f"{self._version}.checksum"

    def _is_intact(self) -> bool:
        with suppress(OSError):
            return self._checksum_file().read_bytes() == _checksum(self._files()).encode()
        return False

    def load_from_cache(self) -> bool:
        """Load the kernels without compiling any. Return whether the cache had them all."""
        if self._is_intact():
            with suppress(Exception), _refusing_to_compile(self.module.KERNELS):
                self.module.warm_up()
                return True
        return False

    def compile(self) -> None:
        """Compile and load the kernels, and save them if that is possible."""
        with ExitStack() as stack:
            has_cache = self._clear_and_test_cache()
            if not has_cache:
                _note_once(
                    "The compiled loops cannot be saved, so every run compiles them again. "
                    "Set NUMBA_CACHE_DIR to a writable folder with free space."
                )
                with suppress(OSError):
                    stack.enter_context(_temporary_cache())
                    self._folder = self._enable_cache()
                    has_cache = self._clear_and_test_cache()
            if has_cache:
                _compile_in_child(self.module.__name__)
            # What the child left undone is compiled here. numba keeps a kernel that it cannot save.
            for _ in self.module.KERNELS:
                with suppress(OSError):
                    self.module.warm_up()
            with suppress(OSError):
                self._checksum_file().write_text(_checksum(self._files()))

    def _clear_and_test_cache(self) -> bool:
        """Delete the files if they are damaged. Return whether new ones can be written."""
        from tempfile import TemporaryFile

        with suppress(OSError):
            if not self._is_intact():
                for path in self._files():
                    path.unlink(missing_ok=True)
            with TemporaryFile(dir=self._checksum_file().parent) as trial:
                trial.write(bytes(CACHE_BYTES))
            return True
        return False


def _checksum(paths: Iterable[Path]) -> str:
    contents = (path.read_bytes() for path in sorted(paths) if path.is_file())
    return f"{zlib.crc32(b''.join(contents)):08x}"


@contextmanager
def _temporary_cache() -> Iterator[None]:
    from tempfile import TemporaryDirectory

    from numba import config

    usual = config.CACHE_DIR
    with TemporaryDirectory() as config.CACHE_DIR:
        try:
            yield
        finally:
            config.CACHE_DIR = usual


def _refusing_to_compile(kernels: list[Any]) -> Any:
    """Return a context in which a kernel that is not in the cache raises `LookupError`."""
    from numba.core import event

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, compiling: Any) -> None:
            if compiling.data["dispatcher"] in kernels:
                raise LookupError

        def on_end(self, compiling: Any) -> None:
            pass

    return event.install_listener("numba:compile", Refusal())


def _compile_in_child(name: str) -> None:
    """Run `fill_cache` in another process, which Ctrl-C ends at once. A failure is ignored."""
    import subprocess

    from numba import config

    if not Path(sys.executable or "").name.lower().startswith("python"):
        return  # Python is embedded in another program
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.fill_cache({name!r})"
    with (
        suppress(OSError),
        subprocess.Popen(
            [sys.executable, "-c", code, *map(str, sys.path)],
            env={**os.environ, "NUMBA_CACHE_DIR": str(config.CACHE_DIR)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            # Only this process hears Ctrl-C, so that it is not mistaken for the child's failure.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        ) as child,
    ):
        try:
            while child.poll() is None:
                raise_if_abandoned()
                time.sleep(0.05)
        finally:
            child.kill()


def fill_cache(name: str) -> None:
    """In the child process: compile the module `name` into the cache.

    numba optimizes every helper and makes its machine code, only to do so again within each
    caller. Skipping that saves a third of the time. It takes numba's private methods, so it is done
    in the child alone: if they have changed, the child fails and the parent compiles as usual.
    """
    from numba.core.codegen import JITCodeLibrary
    from numba.core.cpu import CPUContext

    gc.disable()  # the process ends soon, and collecting takes a tenth of its time
    module = _Loops(name).module
    entries = tuple(kernel.__name__ for kernel in module.KERNELS)

    def skip_for_helpers(owner: type, method: str, instead: Any, library_at: int = 0) -> None:
        usual = getattr(owner, method)

        def chosen(*arguments: Any) -> Any:
            is_entry = arguments[library_at].name.startswith(entries)
            return usual(*arguments) if is_entry else instead(arguments[library_at])

        setattr(owner, method, chosen)

    skip_for_helpers(JITCodeLibrary, "_optimize_functions", lambda _: None)
    skip_for_helpers(JITCodeLibrary, "_optimize_final_module", lambda _: None)
    skip_for_helpers(
        JITCodeLibrary, "_finalize_final_module", lambda it: setattr(it, "_finalized", True)
    )
    # numba knows a helper by a built-in function, which it never calls. Any distinct one will do.
    skip_for_helpers(CPUContext, "get_executable", lambda _: [].append, library_at=1)
    module.warm_up()
