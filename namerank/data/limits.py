"""Sizes past which input is refused. All lie far above real use."""

MAX_NAME_LENGTH = 200
MAX_LINE_LENGTH = 1_000_000
MAX_LIST_DEPTH = 10_000
MAX_DECOMPRESSED_BYTES = 4 << 30
