import pytest

from cliquefold.generators.files import read_graph


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Write text or bytes to a file, and read that as a graph."""
    folder = tmp_path_factory.mktemp("files")

    def write_and_read(content, name="graph", **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_graph(path, **options)

    return write_and_read
