"""Alerts to people, through apprise."""
