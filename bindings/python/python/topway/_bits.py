"""Values that a variable keeps bit for bit, although it has a sign."""

from .errors import RefusedError


class Bits(int):
    """A mask, such as `Bits(0x8001)`. Reading it back gives a number with a sign; `& 0xFFFF` removes that."""

    _is_bit_pattern = True

    def __new__(cls, bits: int) -> "Bits":  # noqa: PYI034
        if not isinstance(bits, int) or bits < 0:
            raise RefusedError(f"bits {bits!r} is not allowed (an integer from 0)", "value")
        return super().__new__(cls, bits)
