"""Find the days on which water came, in a diary or in a pressure log."""
