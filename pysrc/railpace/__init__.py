"""Running times and least-energy driving for railway lines."""
