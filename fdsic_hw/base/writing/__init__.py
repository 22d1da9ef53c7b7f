"""Output folders: results appear whole or not at all, and replace only our own earlier files."""

from fdsic_hw.base.writing.files import write_json, write_text
from fdsic_hw.base.writing.folder import claim, output_folder
from fdsic_hw.base.writing.ledger import LEDGER

__all__ = ["LEDGER", "claim", "output_folder", "write_json", "write_text"]
