"""Reading the tables that people upload. No Django."""
