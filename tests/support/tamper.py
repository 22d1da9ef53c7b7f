"""Changes to a vector set."""

import hashlib
import json
from contextlib import contextmanager


@contextmanager
def manifest_of(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    yield manifest
    (folder / "manifest.json").write_text(json.dumps(manifest))


def rewrite(folder, signal, data):
    """Replace a file, and mend the manifest so that only its content is at fault."""
    (folder / f"{signal}.hex").write_bytes(data)
    with manifest_of(folder) as manifest:
        manifest["signals"][signal]["sha256"] = hashlib.sha256(data).hexdigest()


def flip_bit(folder, signal, index, bit=0):
    """Returns the word before and after."""
    comment, *words = (folder / f"{signal}.hex").read_text().splitlines()
    before = words[index]
    words[index] = f"{int(before, 16) ^ (1 << bit):0{len(before)}x}"
    rewrite(folder, signal, "".join(f"{line}\n" for line in (comment, *words)).encode())
    return before, words[index]
