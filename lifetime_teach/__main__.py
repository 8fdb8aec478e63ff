"""`python -m lifetime_teach` is `lifetime-teach`, for when that is not on the PATH."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
