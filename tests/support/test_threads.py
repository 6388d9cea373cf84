import pytest

from arrangement.support import threads


def test_blocks_keep_their_order_and_few_are_queued_at_once(monkeypatch):
    monkeypatch.setattr(threads, "MAX_QUEUED", 8)
    finished, backlogs = [], []

    class Blocks(list):
        def __iter__(self):
            for block in super().__iter__():
                backlogs.append(block - len(finished))
                yield block

    def square(block):
        finished.append(block)
        return block * block

    assert threads.map_blocks(square, Blocks(range(500)), "") == [k * k for k in range(500)]
    assert max(backlogs) < 8


def test_an_error_ends_the_long_waits_of_other_blocks():
    def fail_or_wait(block):
        while block:
            threads.raise_if_abandoned()
        raise ValueError("first block")

    with pytest.raises(ValueError, match="first block"):
        threads.map_blocks(fail_or_wait, [0, 1, 2], "")
