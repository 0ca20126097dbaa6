"""The result in; JSON, pages and documents out. All wording is here, in Chinese and English."""
