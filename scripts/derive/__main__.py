"""Usage: python -m derive. Rewrites whatever no longer follows the blocks' declarations."""

import sys

from derive.files import ROOT, derived
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.writing import write_text

try:
    for path, text in derived():
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            write_text(path, text)
            print(f"rewrote {path.relative_to(ROOT)}")
except InputError as error:
    sys.exit(str(error))
except ModuleNotFoundError as error:
    sys.exit(f"{error.name} is missing; write that datapath, and run this again")
