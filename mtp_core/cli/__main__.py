"""``python -m mtp_core.cli`` is ``mtp``."""

import sys

from mtp_core.cli import main

if __name__ == "__main__":
    sys.exit(main())
