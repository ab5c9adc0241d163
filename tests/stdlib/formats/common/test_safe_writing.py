"""Saving over a file changes its content, and nothing else about it."""

import os

import pytest

from windlang import WindlangError
from windlang.stdlib.formats.common.safe_writing import write_text

pytestmark = pytest.mark.skipif(os.name != "posix", reason="links and modes are POSIX's")


def test_a_link_stays_and_its_file_keeps_its_mode(tmp_path):
    target, link = tmp_path / "shared.csv", tmp_path / "link.csv"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_text(link, "new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_only_an_ordinary_file_is_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(WindlangError, match="no ordinary file"):
        write_text(tmp_path / "pipe", "new")


def test_a_hard_link_that_keeps_the_old_content_is_reported(script):
    script.write("curve.csv", "old")
    (script.folder / "other.csv").hardlink_to(script.folder / "curve.csv")
    script('SAVE TABLE(x=[1]), "curve.csv"')
    assert "hard links" in script.session.warnings[0].message
