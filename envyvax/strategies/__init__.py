"""The rules that decide who gets each batch: one file per strategy."""
