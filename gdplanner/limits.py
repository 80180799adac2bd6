"""Sizes past which input is refused."""

UPLOAD_BYTES = 200 * 2**20
UNPACKED_BYTES = 2**30
ROWS = 10_000_000
ATTRIBUTES = 12
SEGMENTS = 1_000_000
DENSE_SEGMENTS = 50_000  # a table with more is held sparse or factored, and planned on groups
HORIZON_DAYS = 730
SEGMENT_DAYS = 20_000_000  # that the solver takes, of the segments that targeting tells apart
CLASS_DAYS = 40_000_000  # the same, once frequency caps have divided them into classes of visitors
BOOK_CONTRACTS = 20_000
GOAL = 10**12
TRAFFIC_CHANGE = 10  # an adjustment or a shock adds at most ten times the traffic
JSON_BYTES = 2**20
NAME_LENGTH = 200
DESCRIPTION_LENGTH = 500
LOGO_BYTES = 2**20
CPM_DIGITS = 10
CPM_DECIMALS = 4
RATE_DIGITS = 16
ORDER_LINES = 100
ORDER_TERMS = 20_000  # characters
