"""What the data means in any dialect: kinds, membership, order, structure and access."""
