"""What happens on a rig at each poll."""
