"""The classroom methods' results as tables and JSON, worded once for the commands and the page."""
