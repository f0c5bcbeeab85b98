"""Read each RDF format, and tables, keeping the position of every term."""
