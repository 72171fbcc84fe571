"""Turn the rows of a diary or a meter into the litres used on each day."""
