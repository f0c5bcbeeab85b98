"""An audit as one HTML file that can be mailed."""
