"""Where the bundled program starts."""

import multiprocessing

from fjvdesk.cli import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # a worker process is this program again, and stops here
    raise SystemExit(main())
