"""How much a file may hold. Each limit is far above real use and is checked before the work it bounds."""

from newsforecast.errors import InputError

MB = 2**20

FILE_BYTES = 2048 * MB  # as stored, and again once expanded
WHOLE_BYTES = 256 * MB  # what is parsed in one piece: JSON, XML, a workbook, standard input
WORKBOOK_BYTES = 1024 * MB  # an xlsx once expanded
# Text shrinks to a fifth or a tenth. What shrinks hundreds of times is damage or a bomb.
EXPANSION = 200
EXPANSION_FREE_BYTES = 32 * MB
LINES = 20_000_000
CELLS = 10_000_000  # in a sheet, or in any table of figures
COLUMNS = 20_000
FIELD_CHARACTERS = 1_000_000
NESTING = 64


def past_limit(what: str, limit: str, remedy: str = "Split it into smaller files.") -> InputError:
    return InputError(f"{what} is past the limit of {limit}. {remedy}")


def check_size(size: int, most: int, what: str = "its size") -> None:
    if size > most:
        raise past_limit(what, f"{most // MB:,} MB")


def check_expansion(expanded: int, stored: int, most: int = FILE_BYTES) -> None:
    check_size(expanded, most, "its expanded size")
    if expanded > max(EXPANSION_FREE_BYTES, EXPANSION * stored):
        raise past_limit(
            "its expanded size", f"{EXPANSION} times its stored size", "If it is sound, save it as plain CSV."
        )


def check_cells(cells: int) -> None:
    if cells > CELLS:
        raise past_limit("its table", f"{CELLS:,} cells", "Delete the rows and columns that are not needed.")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise past_limit("its nesting", f"{NESTING} levels", "Save it as a flat list of records.")


def check_field(length: int, where: str) -> None:
    if length > FIELD_CHARACTERS:
        raise past_limit(
            where, f"{FIELD_CHARACTERS:,} characters", "Shorten it, or close its quotation mark."
        )
