import pytest
from support.sessions import Script


@pytest.fixture
def script(tmp_path, monkeypatch):
    """A recording session that works in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return Script(tmp_path)
