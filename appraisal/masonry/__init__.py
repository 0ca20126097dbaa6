"""Multi-storey masonry: chapter 5 and appendix B of GB 50023, and chapter 8 of the heritage draft."""
