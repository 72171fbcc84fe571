"""The family's sheet: what its templates get, and how it fits its pages."""
