"""Whatever is wrong with numba or its cache, a job gives the same result, and says what it does."""

import os
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import arrangement as ar
from arrangement.geometry import limits, load_loops
from arrangement.support import progress
from tests.cases import ROOT, random_ranks

# A stand-in for a module of loops, which is loaded in the same way but compiles quickly.
TINY_LOOPS = """
import numpy as np
from typing import NamedTuple
from arrangement.geometry.compiled.compiler import by_reference, entry, subroutine

class Data(NamedTuple):
    values: object

@subroutine
def last(data):
    return data.values[len(data.values) - 1]

@entry
def double_last(data):
    return 2 * last(by_reference(data))

@entry
def negated(x):
    return -x

KERNELS = [double_last, negated]

def warm_up():
    return negated(double_last(Data(np.arange(22))))
"""
TINY_JOB = "from arrangement import geometry; print(geometry.load_loops('tiny', 'it').warm_up())"
COMPILING = "Compiling the loops for it, which takes a few seconds...\n"

EVERY_LOOP = """
import arrangement as ar
from arrangement.analysis.census import tasks
from arrangement.geometry import limits
from tests.cases import random_ranks
limits.PYTHON_SECONDS = tasks.WORTH_COMPILING = 0
table = random_ranks(6, 4)
d = ar.decompose(table)
print(sorted(region.order for region in d), ar.verify(d).broken, len(ar.decompose_top(table, 2)))
print(ar.position_ranges(table).tolist(), ar.census(4).total_regions)
"""


def environment(folder, **more):
    paths = os.pathsep.join([str(folder), str(ROOT)])
    return {**os.environ, "PYTHONPATH": paths, "NUMBA_CACHE_DIR": str(folder / "cache"), **more}


def run(code, env=None):
    done = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


@pytest.fixture
def tiny(tmp_path):
    (tmp_path / "tiny.py").write_text(TINY_LOOPS)
    return environment(tmp_path)


@pytest.mark.slow
def test_a_damaged_cache_is_compiled_again(tiny, tmp_path):
    def flipped(data):
        start = len(data) // 4
        return data[:start] + bytes(255 - byte for byte in data[start:][:64]) + data[start + 64 :]

    assert run(TINY_JOB, tiny) == ("-42\n", COMPILING)
    for pattern, damage in [("*.nbi", lambda data: b""), ("*.nbc", flipped)]:
        file = min(tmp_path.rglob(pattern))
        file.write_bytes(damage(file.read_bytes()))
        assert run(TINY_JOB, tiny) == ("-42\n", COMPILING)
    assert run(TINY_JOB, tiny) == ("-42\n", "")


FULL_DISK = """
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it limits the size of files")
def test_a_full_disk_stops_nothing(tiny):
    printed, said = run(FULL_DISK + TINY_JOB, {**tiny, "PYTHONDONTWRITEBYTECODE": "1"})
    assert printed == "-42\n" and "Set NUMBA_CACHE_DIR" in said


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it knows where Linux keeps caches")
def test_no_folder_for_a_cache_is_said_with_the_way_out(tiny, tmp_path):
    for name in "cache", "__pycache__":  # files in the way, which stop even root
        (tmp_path / name).touch()
    printed, said = run(TINY_JOB, {**tiny, "XDG_CACHE_HOME": str(tmp_path / "cache")})
    assert printed == "-42\n" and "Set NUMBA_CACHE_DIR" in said


WITHOUT_PRIVATE_NAMES = """
from numba.core import cpu, options
for owner in options.DefaultOptions, *cpu.CPUTargetOptions.__mro__:
    if "_nrt" in vars(owner):
        del owner._nrt
import sys
sys.executable = "another-program"  # so that it compiles in this process
"""


@pytest.mark.slow
def test_a_numba_without_its_private_option_still_compiles(tiny):
    assert run(WITHOUT_PRIVATE_NAMES + TINY_JOB, tiny) == ("-42\n", COMPILING)


@pytest.mark.slow
def test_without_numba_python_gives_the_same_with_one_note():
    expected, _ = run(EVERY_LOOP)
    missing = run("import sys; sys.modules['numba'] = None" + EVERY_LOOP)
    disabled = run(EVERY_LOOP, {**os.environ, "NUMBA_DISABLE_JIT": "1"})
    for printed, said in missing, disabled:
        assert printed == expected
        assert said.count("\n") == 1 and "plain Python" in said
    assert "NUMBA_DISABLE_JIT" in disabled[1]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pgrep"), reason="it looks for the child process")
@pytest.mark.parametrize("job", ["ar.decompose(table)", "ar.position_ranges(table)"])
def test_ctrl_c_does_not_wait_for_the_compiler(job, tmp_path):
    """The second job compiles in a worker thread, which does not hear Ctrl-C itself."""
    setup = EVERY_LOOP.partition("table =")[0]
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{handler}{setup}table = random_ranks(30, 4); {job}"]
    with subprocess.Popen(command, env=environment(tmp_path), stderr=subprocess.PIPE) as parent:
        assert parent.stderr.readline().startswith(b"Compiling the loops")
        find = ["pgrep", "-P", str(parent.pid)]
        while not (child := subprocess.run(find, capture_output=True).stdout):
            assert parent.poll() is None
            time.sleep(0.02)
        parent.send_signal(signal.SIGINT)
        assert parent.stderr.read().endswith(b"KeyboardInterrupt\n")
    assert not list(tmp_path.rglob("*.nbc"))
    with pytest.raises(ProcessLookupError):
        os.kill(int(child), 0)


@pytest.mark.slow
def test_real_jobs_need_no_types_but_those_of_the_warm_up(monkeypatch):
    """A second set of types would be compiled in silence, and Ctrl-C would wait for it."""
    monkeypatch.setattr(limits, "PYTHON_SECONDS", 0)
    table = np.asfortranarray(random_ranks(9, 4))
    ar.verify(ar.decompose(table, within=["w[0] <= 0.4"]))
    ar.decompose_top(table, 2, ordered=True)
    ar.position_ranges(table)
    for name in "chamber_loop", "level_loop":
        module = load_loops(f"arrangement.geometry.compiled.{name}", "a test")
        assert {len(kernel.signatures) for kernel in module.KERNELS} == {1}


def test_a_long_build_says_so_before_it_cuts(monkeypatch):
    def stop(text):
        raise KeyboardInterrupt(text)

    monkeypatch.setattr("arrangement.geometry.cells.subdivision.chamber_loop", lambda: None)
    with progress.notes_printed_by(stop):
        assert len(ar.decompose(random_ranks(6, 4))) > 1
        with pytest.raises(KeyboardInterrupt, match=r"will take about \d+ minutes.*within="):
            ar.decompose(random_ranks(30, 4))
