"""Spreadsheets that hold one scenario a row."""
