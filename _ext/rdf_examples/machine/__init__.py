"""The cores and the memory of the machine that we run on."""
