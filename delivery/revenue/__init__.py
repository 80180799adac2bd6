"""What orders earn, month by month."""
