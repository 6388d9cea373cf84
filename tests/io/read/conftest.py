import pytest

from arrangement.cli.flags import for_the_command
from arrangement.errors import InputError
from arrangement.io.read.reader import read
from arrangement.remedies import message_of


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
    """The message with which a file is refused, in the command's words."""

    def message(content, name="data.csv", **options):
        with pytest.raises(InputError) as caught:
            read_file(content, name, **options)
        return for_the_command(message_of(caught.value))

    return message
