import errno
import os

import pytest

from watertable import WatertableError
from watertable.inputs.files.atomic import create, replacing, write_atomically


def test_a_full_disk_leaves_the_old_file_and_nothing_else(write, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write("sheet.pdf", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WatertableError, match="No space left"):
        write_atomically(path, b"new")
    with pytest.raises(WatertableError):
        create(tmp_path / "other", b"new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("sheet.pdf", "old")]


def test_an_interrupt_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "sheet.pdf") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []
