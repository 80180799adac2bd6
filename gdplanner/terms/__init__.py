"""What a contract says, and how each part of it is read and written. No Django."""
