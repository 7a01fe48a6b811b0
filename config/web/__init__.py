"""The web server: Granian holds the connections, and Django sees only whole requests."""
