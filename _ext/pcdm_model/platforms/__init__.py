"""What is known of each platform: its IRIs, how it is recognised, and its quirks.

Data may mix them, so the other packages allow for every platform's terms everywhere, and do not choose one first.
"""
