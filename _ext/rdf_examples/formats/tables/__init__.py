"""CSV files, TSV files and workbooks, as cells with positions."""
