"""The real bot on a scratch database and a simulated clock."""
