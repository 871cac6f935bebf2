"""Bundled countries and presets, and the tables that users bring."""
