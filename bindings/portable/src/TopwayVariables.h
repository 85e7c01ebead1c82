/* `set` and `get`, which choose the command from the address. Include TopwayLCD.h. */
#ifndef TOPWAY_VARIABLES_H
#define TOPWAY_VARIABLES_H

#include "TopwayCommands.h"

/* An address is nearly always a constant. With inlining, a sketch links only the command for that address's region. */
#define TOPWAY_INLINE inline __attribute__((always_inline))

/** A value that does not fit its variable is refused with TOPWAY_ERROR_VALUE. It is never truncated.
 * An unsigned type of the variable's own size, such as a uint16_t colour, is kept bit for bit. */
class TopwayVariables : public TopwayCommands {
public:
    /** Writes a number variable, which is signed, or a register, which takes 0 to 255. */
    TOPWAY_INLINE TopwayResult set(uint32_t address, int value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, unsigned short value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, unsigned value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, long value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, unsigned long value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, long long value) { return setInteger(address, value); }
    TOPWAY_INLINE TopwayResult set(uint32_t address, unsigned long long value) { return setInteger(address, value); }

    /** Writes a 32-bit variable that the project shows as a float. */
    TopwayResult set(uint32_t address, double value);

    /** Writes a string variable. The text is in the module's code page, and has at most 127 bytes. */
    TopwayResult set(uint32_t address, const char *text) { return strWrite(address, text); }
    TopwayResult set(uint32_t address, const String &text);
    TopwayResult set(uint32_t address, const __FlashStringHelper *text);

    /** Reads a number variable or a register into any integer type. After an error, `value` is unchanged. */
    template <typename Integer> TOPWAY_INLINE TopwayResult get(uint32_t address, Integer &value) {
        if (isIn(address, TOPWAY_N16_FIRST, TOPWAY_N16_LAST)) {
            return readAs<int16_t, topway_n16_read>(address, value);
        }
        if (isIn(address, TOPWAY_N32_FIRST, TOPWAY_N32_LAST)) {
            return readAs<int32_t, topway_n32_read>(address, value);
        }
        if (isIn(address, TOPWAY_N64_FIRST, TOPWAY_N64_LAST)) {
            return readAs<int64_t, topway_n64_read>(address, value);
        }
        if (isIn(address, TOPWAY_REG_FIRST, TOPWAY_REG_LAST)) {
            return readAs<uint8_t, topway_reg_read>(address, value);
        }
        return whyNoNumber(address);
    }

    /** Reads a 32-bit variable that holds a float. */
    TopwayResult get(uint32_t address, float &value) { return topway_get_float(&link_, address, &value); }
    TopwayResult get(uint32_t address, double &value);

    /** Reads a string variable. A text that does not fit gives TOPWAY_ERROR_CAPACITY: see also TopwayLCDWith. */
    TopwayResult get(uint32_t address, String &text);
    TopwayResult get(uint32_t address, char *text, size_t capacity) { return strRead(address, text, capacity); }
    template <size_t Capacity> TopwayResult get(uint32_t address, char (&text)[Capacity]) {
        return strRead(address, text, Capacity);
    }

    /** Writes a bitmap that is declared with PROGMEM. */
    TopwayResult setBitmapFromFlash(uint32_t address, const uint8_t *bitmap, size_t length);

protected:
    static constexpr bool isIn(uint32_t address, uint32_t first, uint32_t last) { return address - first <= last - first; }

private:
    template <typename To, typename From> static constexpr bool fits(From value) {
        return static_cast<From>(static_cast<To>(value)) == value && (static_cast<To>(value) > 0) == (value > 0);
    }

    template <typename Integer, typename Variable> static constexpr bool isItsBits() {
        return sizeof(Integer) == sizeof(Variable) && sizeof(Integer) > 1 && static_cast<Integer>(-1) > 0;
    }

    static TopwayResult whyNoNumber(uint32_t address) {
        return isIn(address, TOPWAY_STR_FIRST, TOPWAY_STR_LAST) ? TOPWAY_ERROR_VALUE : TOPWAY_ERROR_ADDRESS;
    }

    template <typename Integer> TOPWAY_INLINE TopwayResult setInteger(uint32_t address, Integer value) {
        if (isIn(address, TOPWAY_N16_FIRST, TOPWAY_N16_LAST)) {
            return writeAs<int16_t, topway_n16_write>(address, value);
        }
        if (isIn(address, TOPWAY_N32_FIRST, TOPWAY_N32_LAST)) {
            return writeAs<int32_t, topway_n32_write>(address, value);
        }
        if (isIn(address, TOPWAY_N64_FIRST, TOPWAY_N64_LAST)) {
            return writeAs<int64_t, topway_n64_write>(address, value);
        }
        if (isIn(address, TOPWAY_REG_FIRST, TOPWAY_REG_LAST)) {
            return writeAs<uint8_t, topway_reg_write>(address, value);
        }
        return whyNoNumber(address);
    }

    template <typename Variable, topway_status (*write)(topway_link *, uint32_t, Variable), typename Integer>
    TOPWAY_INLINE TopwayResult writeAs(uint32_t address, Integer value) {
        const bool isAllowed = isItsBits<Integer, Variable>() || fits<Variable>(value);
        return isAllowed ? write(&link_, address, static_cast<Variable>(value)) : TOPWAY_ERROR_VALUE;
    }

    /* Not inlined, or GCC would warn that the caller's variable may be uninitialised. */
    template <typename Variable, topway_status (*read)(topway_link *, uint32_t, Variable *), typename Integer>
    __attribute__((noinline)) TopwayResult readAs(uint32_t address, Integer &value) {
        Variable variable = 0;
        const TopwayResult result = read(&link_, address, &variable);
        if (!result) {
            return result;
        }
        if (!isItsBits<Integer, Variable>() && !fits<Integer>(variable)) {
            return TOPWAY_ERROR_VALUE;
        }
        value = static_cast<Integer>(variable);
        return TOPWAY_OK;
    }
};

#undef TOPWAY_INLINE

#endif
