"""Tables, the converter, editions compared, and the self-test."""
