"""Measurements and facts in, one frozen result tree out. No IFC, no input or output, no wording."""
