"""Concrete frames and walls: chapter 6 and appendix C of GB 50023, and chapter 9 of the heritage draft."""
