"""Stands in for rapidfuzz.distance."""

import browser_host


class OSA:
    @staticmethod
    def distance(one: str, other: str) -> int:
        return int(browser_host.distance(one, other))
