import errno
import os
import stat
import sys

import pytest

from arrangement.errors import InputError
from arrangement.support.files import check_picture, replacing


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
@pytest.mark.parametrize("old_mode", [0o600, 0o640, 0o664, 0o400])
def test_a_draft_is_private_and_the_file_keeps_its_mode(tmp_path, old_mode):
    path = tmp_path / "out.json"
    path.write_text("old")
    path.chmod(old_mode)
    with replacing(path) as draft:
        assert mode(draft) == 0o600
        draft.write_text("new")
        assert mode(draft) == 0o600
    assert (path.read_text(), mode(path)) == ("new", old_mode)


def test_a_new_file_has_the_usual_mode(tmp_path):
    (tmp_path / "usual").write_text("")
    with replacing(tmp_path / "out.json") as draft:
        draft.write_text("new")
    assert mode(tmp_path / "out.json") == mode(tmp_path / "usual")


def test_the_whole_draft_is_synced_before_it_replaces_the_file(tmp_path, monkeypatch):
    path, synced = tmp_path / "out.json", []
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd), path.read_text())))
    with replacing(path) as draft:
        draft.write_text("newer")
    [(status, text_then)] = synced
    assert (status.st_ino, status.st_size, text_then) == (path.stat().st_ino, 5, "old")


def test_a_failed_sync_keeps_the_old_file_unless_there_is_no_syncing(tmp_path, monkeypatch):
    path = tmp_path / "out.json"
    path.write_text("old")

    def write(failure):
        def fail(descriptor):
            raise OSError(failure, os.strerror(failure))

        monkeypatch.setattr(os, "fsync", fail)
        with replacing(path) as draft:
            draft.write_text("new")

    with pytest.raises(InputError, match="No space"):
        write(errno.ENOSPC)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.json"])
    write(errno.EINVAL)
    assert path.read_text() == "new"


@pytest.mark.parametrize("dpi", ["300", None, [300], 49, float("nan")])
def test_an_unusable_resolution_is_refused_clearly(dpi):
    with pytest.raises(InputError, match="Choose 50 to 1200"):
        check_picture("map.png", dpi)
