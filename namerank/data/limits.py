"""Sizes past which input is refused. All lie far above real use."""

MAX_NAME_LENGTH = 200
MAX_CANDIDATE_LENGTH = 2_000
MAX_LINE_LENGTH = 1_000_000
MAX_LIST_DEPTH = 10_000
MAX_DECOMPRESSED_BYTES = 4 << 30
MAX_EXPANSION, ANY_EXPANSION_BYTES = 250, 64 << 20  # real text expands less than 30 times
MAX_WORKBOOK_BYTES = 512 << 20
MAX_WORKBOOK_CELLS = 50_000_000
# A larger count is lowered, not refused. Billions of these still sum within int64 and float32.
MAX_PAIR_COUNT = 1_000_000_000

# The server's.
MAX_BODY_BYTES = 1_000_000
MAX_PAGE_ROWS, MAX_PAGE_FILE_BYTES = 50_000, 10_000_000
MAX_PAGE_BODY_BYTES = 30_000_000  # such a file in Base64, with its answers
MAX_NAMES_A_REQUEST = 1000
MAX_HITS = 500  # a name, in a search
MAX_REQUEST_WEIGHT, MAX_LIST_WEIGHT = 8000, 1000  # an ordinary full name weighs 1
MAX_WAITING_REQUESTS = 64
SECONDS_TO_SEND = 30  # that a client gets for its headers, and again for its body
SECONDS_TO_FINISH = 30  # that running requests get after SIGTERM
