"""Early warning: lines that may end short, and what would put each right."""
