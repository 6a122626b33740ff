"""STEP text as arrays, to read one attribute of many records at once. A record is known by its row."""

import re
import string
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ifc_plomb.ifc.step_scan import without_comments

Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]

UNSET = -1
"""In place of a row, for `$`."""
OTHER = -2
"""In place of a row, for anything else that is not a reference to a record."""

_UPPER_CASE = bytes.maketrans(string.ascii_lowercase.encode(), string.ascii_uppercase.encode())
_IS_SIGN = bytes(byte in b"'#(),;=" for byte in range(256))
_STATEMENTS = re.compile(rb";(?:=?\(,*+\);|;|)*+")
_CHUNK_BYTES = 256 * 1024
_WORD_BYTES = 8
_MOST_DIGITS = 9
# Rows are looked up in an array as long as the highest record number.
_MOST_NUMBERS_PER_RECORD = 16
_FEW_NUMBERS = 2**20


class IrregularTextError(ValueError):
    """The text is not a plain list of records, each with a number of its own."""


class RecordTable:
    """Blanks are dropped and letters are in upper case, in strings too.

    The text is a whole file, whose strings are sound.
    """

    def __init__(self, text: bytes) -> None:
        self._text = without_comments(text).translate(_UPPER_CASE, b" \t\r\n")
        self._bytes = np.frombuffer(self._text, np.uint8)
        self._words = np.ndarray(len(self._text) - _WORD_BYTES + 1, "<u8", self._text, strides=(1,))
        scanned = (np.concatenate(parts) for parts in zip(*_scan(self._bytes), strict=True))
        signs, self._marks, self._numbers_before, self._numbers = scanned
        if not (len(self._numbers) and _STATEMENTS.fullmatch(signs.data)):
            raise IrregularTextError
        # A record's marks are its '=', then what stands before each attribute, then ')' and ';'.
        self._equals = np.flatnonzero(signs == ord("=")).astype(self._marks.dtype)
        ends = np.flatnonzero(signs == ord(";")).astype(self._marks.dtype)
        self.attribute_counts = ends[np.searchsorted(ends, self._equals)] - self._equals - 2
        self.ids = self._sole_number(self._equals - 1)
        self._rows = _rows_by_id(self.ids)
        self._names = self._spans(self._equals)

    def of_class(self, *ifc_classes: str) -> Integers:
        """The rows of these very classes, in the order of the file."""
        return np.flatnonzero(self._reads(*self._names, ifc_classes))

    def holds(self, rows: Integers, index: int, *literals: str) -> Flags:
        """Whether an attribute is written as one of `literals`."""
        return self._reads(*self._spans(self._mark_before(rows, index)), literals)

    def target(self, rows: Integers, index: int) -> Integers:
        """The row that an attribute refers to, or `UNSET`, or `OTHER`."""
        targets = self._rows.take(self._sole_number(self._mark_before(rows, index)), mode="clip")
        others = np.flatnonzero(targets == OTHER)
        targets[others[self.holds(rows[others], index, "$")]] = UNSET
        return targets

    def references(self, rows: Integers, index: int) -> tuple[Integers, Integers]:
        """How many references an attribute holds in each record, and their rows end to end."""
        marks = self._mark_before(rows, index)
        firsts = self._numbers_before[marks]
        counts = self._numbers_before[marks + 1] - firsts
        return counts, self._rows.take(self._numbers[ranges(firsts, counts)], mode="clip")

    def texts(self, rows: Integers, index: int) -> list[bytes]:
        starts, lengths = self._spans(self._mark_before(rows, index))
        return [self._text[at : at + length] for at, length in zip(starts.data, lengths.data, strict=True)]

    def _mark_before(self, rows: Integers, index: int) -> Integers:
        """An attribute that does not exist is read as the void between a record's ')' and its ';'."""
        counts = self.attribute_counts.take(rows, mode="clip")
        skipped = np.where(rows < 0, counts, counts.clip(max=index))
        return np.asarray(self._equals.take(rows, mode="clip") + 1 + skipped)

    def _spans(self, marks: Integers) -> tuple[Integers, Integers]:
        """The start and the length of what stands between each mark and the next."""
        starts = self._marks.take(marks) + 1
        return starts, self._marks.take(marks + 1) - starts

    def _reads(self, starts: Integers, lengths: Integers, literals: tuple[str, ...]) -> Flags:
        found = np.zeros(len(starts), np.bool_)
        for literal in literals:
            fitting = np.flatnonzero(lengths == len(literal))
            for at in range(0, len(literal), _WORD_BYTES):
                word = literal[at : at + _WORD_BYTES].upper().encode()
                read = self._words[starts[fitting] + at] & np.uint64(256 ** len(word) - 1)
                fitting = fitting[read == np.uint64(int.from_bytes(word, "little"))]
            found[fitting] = True
        return found

    def _sole_number(self, marks: Integers) -> Integers:
        """The number of the reference that stands between each mark and the next, or else 0."""
        firsts = self._numbers_before[marks]
        is_sole = self._numbers_before[marks + 1] == firsts + 1
        is_sole &= self._bytes[self._marks[marks] + 1] == ord("#")
        return np.asarray(self._numbers.take(firsts, mode="clip") * is_sole)


def ranges(starts: Integers, counts: Integers) -> Integers:
    """Each start and the numbers that follow it, `counts` in all, end to end."""
    return np.asarray(np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))


def _rows_by_id(ids: Integers) -> Integers:
    """With one more place at the end, for the numbers that are too high."""
    if not len(ids) or not ids.all() or ids.max() > max(_MOST_NUMBERS_PER_RECORD * len(ids), _FEW_NUMBERS):
        raise IrregularTextError
    rows = np.full(ids.max() + 2, OTHER, np.int32)
    rows[ids] = np.arange(len(ids))
    if np.count_nonzero(rows >= 0) < len(ids):
        raise IrregularTextError
    return rows


def _scan(text: NDArray[np.uint8]) -> Iterator[tuple[Integers, Integers, Integers, Integers]]:
    """The marks are the signs that divide records, and their attributes but not the lists in these.

    For each chunk: the marks, their places, how many `#12` precede each, and those numbers.
    """
    offset_type: type[np.signedinteger] = np.int32 if len(text) < 2**31 else np.int64
    is_in_string, depth, number_count = False, 0, 0
    for start in range(0, len(text), _CHUNK_BYTES):
        rest = text[start:]
        places = np.flatnonzero(np.frombuffer(rest[:_CHUNK_BYTES].tobytes().translate(_IS_SIGN), np.bool_))
        signs = rest.take(places)
        is_quote = signs == ord("'")
        is_outside = ~is_quote & (np.logical_xor.accumulate(is_quote) == is_in_string)
        is_in_string ^= bool(np.count_nonzero(is_quote) % 2)
        closes, is_hash = is_outside & (signs == ord(")")), is_outside & (signs == ord("#"))
        steps = (is_outside & (signs == ord("("))).astype(np.int8) - closes
        depths = np.cumsum(steps, dtype=offset_type) + depth
        marks = np.flatnonzero(is_outside & ~is_hash & (depths + closes <= 1))
        numbers = _numbers_after(rest, places.compress(is_hash))
        numbers_before = np.cumsum(is_hash, dtype=offset_type).take(marks) + number_count
        yield signs.take(marks), places.take(marks).astype(offset_type) + start, numbers_before, numbers
        depth, number_count = depth + int(steps.sum()), number_count + len(numbers)


def _numbers_after(text: NDArray[np.uint8], places: Integers) -> Integers:
    """0 where the digits are none or too many."""
    numbers, goes_on = np.zeros(len(places), np.int32), np.ones(len(places), np.bool_)
    for offset in range(1, _MOST_DIGITS + 2):
        digits = text[offset:].take(places) - np.uint8(ord("0"))
        goes_on &= digits < 10
        if not goes_on.any():
            break
        numbers += (numbers * 9 + digits) * goes_on
    return numbers * ~goes_on
