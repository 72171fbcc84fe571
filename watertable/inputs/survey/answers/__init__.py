"""Work out what one answer means, from its own words and from its column's title."""
