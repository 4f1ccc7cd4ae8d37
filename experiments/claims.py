"""`python -m cliquefold.experiments.claims FOLDER` prints the claims page of a run."""

import sys
from pathlib import Path

from cliquefold.experiments.report.claims.page import claims_page

if __name__ == "__main__":
    sys.stdout.buffer.write(claims_page(Path(sys.argv[1])).encode())
