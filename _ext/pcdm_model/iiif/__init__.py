"""A Work or a Collection as IIIF, with only what the public may read."""
