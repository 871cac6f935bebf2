import pytest

from envyvax.report import style


@pytest.fixture(autouse=True)
def coarse_figures(monkeypatch):
    """Figures are laid out in inches, so fewer pixels change nothing that the tests read."""
    monkeypatch.setitem(style.SETTINGS, "figure.dpi", 50)
