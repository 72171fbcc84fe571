"""Pages: Jinja templates, languages and PDF."""
