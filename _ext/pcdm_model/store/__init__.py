"""Store Collections and Works in Fedora: lay them out, plan the requests, and send or print them."""
