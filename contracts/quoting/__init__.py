"""What the book has room for. Nothing here changes a contract."""
