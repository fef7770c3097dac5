"""Read lists of candidates that namerank or another tool wrote.

Each format is a module with a `read` function, and `formats` lists them.
"""

from namerank.data.nbest.formats import FORMATS
from namerank.data.nbest.reading import Reader, read_nbest, read_results

__all__ = ["FORMATS", "Reader", "read_nbest", "read_results"]
