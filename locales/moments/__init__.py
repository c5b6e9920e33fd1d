"""The parts of a typed date or time. Each reader takes its own words out of the text."""
