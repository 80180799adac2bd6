"""A generated publisher to try gdplanner on."""
