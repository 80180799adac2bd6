"""What a column holds: dates, numbers and counts. Every reader uses these."""
