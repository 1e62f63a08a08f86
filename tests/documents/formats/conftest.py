import pytest

from tuikkc.documents.formats.extract import extract


@pytest.fixture
def read(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return extract(tmp_path / name)

    return read


@pytest.fixture
def lines(read):
    """The lines of a document that is read without a warning, with " ¦ " between them."""

    def lines(name, content):
        document = read(name, content)
        assert not document.warnings
        return document.text.replace("\n", " ¦ ")

    return lines
