"""The file and the result in; property sets, colours and BCF out."""
