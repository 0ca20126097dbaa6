"""Many buildings in one run: an inventory in, a folder a building and the totals out."""
