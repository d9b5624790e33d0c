"""The steps that build.py calls. They use the standard library alone."""
