"""`python -m railpace`."""

import sys

from railpace.cli import main

if __name__ == "__main__":
    sys.exit(main())
