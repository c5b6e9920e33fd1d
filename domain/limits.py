"""Sizes past which input is refused. Each is far above real use."""

MESSAGE_CHARACTERS = 20_000
FILE_BYTES = 10_000_000
UNPACKED_BYTES = 100_000_000  # of an xlsx, which is a zip archive
TABLE_ROWS = 100_000
TABLE_COLUMNS = 1_000
SEARCH_WORDS = 8  # more are passed over, since each is checked in every likely item's journal
READ_SECONDS = 5  # for a search or a page
FILE_SECONDS = 120  # for an import, an export or an erasure
REMEMBERED_PEOPLE = 16_384  # in each cache; a pass over more than it holds would gain nothing
