"""DCTAP: a profile that is kept in a spreadsheet becomes SHACL, with each term tied to its cell."""
