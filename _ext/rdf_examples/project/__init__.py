"""Many examples at once: inputs, merging, the cache and the workers."""
