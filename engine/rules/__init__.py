"""The trading rules, one to a file. Each is written for a bid; `Side` mirrors it."""
