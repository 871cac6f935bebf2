"""Share scarce vaccine doses between competing guidelines, without envy."""

__version__ = "1.0.0"
