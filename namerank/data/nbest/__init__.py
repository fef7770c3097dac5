"""Read lists of candidates that namerank or another tool wrote."""

from namerank.data.nbest.reading import FORMATS, Reader, read_nbest, read_results

__all__ = ["FORMATS", "Reader", "read_nbest", "read_results"]
