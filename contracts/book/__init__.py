"""The book: what is sold as of now, and the log of how it came to be."""
