import errno

import pytest

import cliquefold as cf
from cliquefold.generators.files.atomic import atomic_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "graph"
    path.write_bytes(b"old")
    with pytest.raises(cf.CliquefoldError, match="No space"), atomic_file(path) as file:
        file.write(b"new")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_permissions_are_the_usual_ones_or_those_of_the_replaced_file(tmp_path):
    usual, private, link = tmp_path / "usual", tmp_path / "private", tmp_path / "link"
    usual.touch()
    private.touch(0o600)
    link.symlink_to(private)
    for path in (tmp_path / "new", link):
        with atomic_file(path) as file:
            file.write(b"new")
    assert (tmp_path / "new").stat().st_mode == usual.stat().st_mode
    assert (private.stat().st_mode & 0o777, private.read_bytes()) == (0o600, b"new")


@pytest.mark.parametrize(("name", "cause"), [(".", "a folder"), ("absent/graph", "no folder")])
def test_an_impossible_path_is_named(tmp_path, name, cause):
    with pytest.raises(cf.CliquefoldError, match=cause), atomic_file(tmp_path / name):
        pass
