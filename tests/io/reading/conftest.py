import pytest

from arrangement.errors import InputError
from arrangement.io.reading.reader import read


@pytest.fixture
def read_file(tmp_path):
    """Save text or bytes as a file, and read it."""

    def save_and_read(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return save_and_read


@pytest.fixture
def refusal(read_file):
    """The message with which a file is refused."""

    def message(content, name="data.csv", **options):
        with pytest.raises(InputError) as caught:
            read_file(content, name, **options)
        return str(caught.value)

    return message
