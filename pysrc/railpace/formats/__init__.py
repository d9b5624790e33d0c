"""Bytes in and model out, and back."""
