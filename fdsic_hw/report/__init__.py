"""Figures of merit, tables, plots and HTML."""
