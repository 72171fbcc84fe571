"""The optimal rule of a household, found by BiDS on a grid of water levels."""
