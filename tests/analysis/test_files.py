import os

import pytest

from analysis import InputError
from analysis._files import write_whole


def test_an_output_goes_through_a_link_and_never_replaces_a_pipe(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "true")
    write_whole(tmp_path / "link", "text")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "true").read_text() == "text"
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="a device or a pipe"):
        write_whole(tmp_path / "pipe", "text")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link", "pipe", "true"]


def test_the_longest_name_can_be_written(tmp_path):
    write_whole(tmp_path / ("n" * 255), "text")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["text"]
