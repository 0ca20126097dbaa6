"""Plain elements in, measurements out. Nothing here knows IFC or any standard."""
