"""Where simulators are wired to the daemon."""
