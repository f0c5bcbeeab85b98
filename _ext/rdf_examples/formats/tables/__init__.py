"""CSV and TSV files, as cells with positions."""
