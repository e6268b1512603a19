"""The design codes: what a code may say, the shipped ones as data, and their reader."""
