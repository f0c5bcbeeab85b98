"""The graph, IRIs and datatypes. It knows no syntax and no file."""
