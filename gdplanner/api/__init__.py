"""What all API routes share. Each app has its own routes in a module named `api`."""
