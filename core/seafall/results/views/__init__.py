"""Figures and maps of a stored result, for the pages."""
