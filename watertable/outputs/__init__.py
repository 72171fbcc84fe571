"""All that users get from one scenario: the pamphlet, the report, words and JSON."""
