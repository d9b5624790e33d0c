"""Write the whole site to dist/. Needs only Python 3.11+ and Node 20+; see `--help`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "pysrc"))
    from sitebuild.command import main

    sys.exit(main())
