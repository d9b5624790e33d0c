"""The values that everything else works on: frozen, in SI units and valid once made."""
