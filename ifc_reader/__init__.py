"""IFC file in, plain elements in metres out."""
