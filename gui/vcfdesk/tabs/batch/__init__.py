"""The Batch tab and its two pages."""
