"""Jinja templates to HTML, HTML to PDF, and PDF to a picture."""
