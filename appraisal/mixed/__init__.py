"""Brick buildings with a frame under or inside them: chapter 7 of GB 50023, chapter 10 of the heritage draft."""
