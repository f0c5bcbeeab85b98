"""A graph as JSON-LD and as a diagram, and both texts as highlighted HTML."""
