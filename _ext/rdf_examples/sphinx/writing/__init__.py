"""Put the views into the pages, and publish the downloads."""
