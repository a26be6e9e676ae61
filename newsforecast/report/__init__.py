"""Results as a page, charts and a workbook."""
