"""Reports and notices in the reader's language: as sentences, tables, charts and JSON."""
