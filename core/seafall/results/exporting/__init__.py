"""Tables and maps of a stored result, for workbooks, reports and a GIS."""
