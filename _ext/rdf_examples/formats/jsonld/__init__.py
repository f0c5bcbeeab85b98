"""What pyoxigraph leaves to us in JSON-LD: contexts that are in other files, and the places of statements."""
