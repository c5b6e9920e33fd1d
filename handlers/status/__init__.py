"""Looking at the whole: the board's overview, health, the doctor and exports."""
