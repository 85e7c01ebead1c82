/* What you can do with each kind of variable. Include TopwayPanel.h, which has the names to declare them with. */
#ifndef TOPWAY_ARDUINO_PANEL_KINDS_H
#define TOPWAY_ARDUINO_PANEL_KINDS_H

#include "TopwayPanelCore.h"

constexpr bool topwayIsIn(uint32_t address, uint32_t first, uint32_t last, uint8_t alignment) {
    return address - first <= last - first && address % alignment == 0;
}

/* An address that is no number's gets a width too, so that the only error is the one that says so. */
constexpr uint8_t topwayWidthOf(uint32_t address) {
    return topwayIsIn(address, TOPWAY_N32_FIRST, TOPWAY_N32_LAST, 1)   ? TOPWAY_N32_ITEM_SIZE
           : topwayIsIn(address, TOPWAY_N64_FIRST, TOPWAY_N64_LAST, 1) ? TOPWAY_N64_ITEM_SIZE
                                                                       : TOPWAY_N16_ITEM_SIZE;
}

constexpr bool topwayIsNumber(uint32_t address, uint8_t width) {
    return width == TOPWAY_N16_ITEM_SIZE   ? topwayIsIn(address, TOPWAY_N16_FIRST, TOPWAY_N16_LAST, width)
           : width == TOPWAY_N32_ITEM_SIZE ? topwayIsIn(address, TOPWAY_N32_FIRST, TOPWAY_N32_LAST, width)
                                           : topwayIsIn(address, TOPWAY_N64_FIRST, TOPWAY_N64_LAST, width);
}

/* AVR has no standard library. */
template <bool Condition, typename Then, typename Else> struct TopwayIf { typedef Then Type; };
template <typename Then, typename Else> struct TopwayIf<false, Then, Else> { typedef Else Type; };

/** A variable with a value of `Size` bytes. */
template <unsigned Size, unsigned Options> class TopwayValue : public TopwayPanelPart {
public:
    /** Whether the operator has changed the variable since the last call. */
    bool wasEdited() {
        static_assert((Options & TOPWAY_EDITABLE) != 0, "this variable is not editable");
        return topway_was_edited(&variable());
    }

    /** Whether you have assigned the variable, or the panel has read it. Until then it is 0 or empty. */
    bool hasValue() const { return topway_has_value(&holder_.variable); }

protected:
    topway_variable &variable() { return holder_.variable; }

    void attachAs(TopwayPanel &panel, uint32_t address, topway_kind *kind, uint8_t flags) {
        topway_variable_prepare(&variable(), kind, memory_, Size, flags);
        note(panel, topway_variable_add(&variable(), coreOf(panel), address));
    }

    /* A text needs nothing but its variable, so this holder serves numbers too. */
    topway_text holder_;
    uint8_t memory_[2 * Size];
};

/** Assign and read it like a number, in the units that its element shows. A value that does not fit is clamped. */
template <uint8_t Width, unsigned Options> class TopwayNumberKind : public TopwayValue<Width, Options> {
    static_assert((Options & ~(TOPWAY_EDITABLE | TOPWAY_UNSIGNED)) <= TOPWAY_MAX_DECIMALS,
                  "a number has up to 19 decimals, and its only option is TOPWAY_UNSIGNED");

    template <typename N16, typename N32, typename N64>
    using OfWidth = typename TopwayIf<Width == 2, N16, typename TopwayIf<Width == 4, N32, N64>::Type>::Type;

public:
    /** The number that the display holds. */
    typedef typename TopwayIf<(Options & TOPWAY_UNSIGNED) != 0, OfWidth<uint16_t, uint32_t, uint64_t>,
                              OfWidth<int16_t, int32_t, int64_t>>::Type Raw;
    /** With decimals it is a double. An N16 is read as a long, so that adding to it does not wrap on an AVR. */
    typedef typename TopwayIf<TOPWAY_DECIMALS_OF(Options) != 0, double, OfWidth<long, Raw, Raw>>::Type Value;

    /** A float or a double is rounded, and NaN leaves the number as it is. An integer links no floating-point code. */
    template <typename Number> TopwayNumberKind &operator=(const Number &value) {
        store(Options, +value);
        return *this;
    }
    TopwayNumberKind &operator=(const TopwayNumberKind &other) { return setRaw(other.raw()), *this; }
    template <typename Number> TopwayNumberKind &operator+=(const Number &more) { return *this = wideFor(more) + more; }
    template <typename Number> TopwayNumberKind &operator-=(const Number &less) { return *this = wideFor(less) - less; }
    TopwayNumberKind &operator++() { return *this += 1; }
    TopwayNumberKind &operator--() { return *this -= 1; }
    void operator++(int) { ++*this; }
    void operator--(int) { --*this; }

    Value value() const { return static_cast<Value>(raw()) / scale(TOPWAY_DECIMALS_OF(Options)); }
    operator Value() const { return value(); }

    /** These two ignore the decimals: 21.5 with one decimal is 215. */
    Raw raw() const {
        OfWidth<uint16_t, uint32_t, uint64_t> bits = 0;
        for (uint8_t index = 0; index < Width; index++) {
            bits = static_cast<decltype(bits)>(bits << 8 | this->memory_[index]);
        }
        return static_cast<Raw>(bits);
    }
    template <typename Number> void setRaw(const Number &number) { store(Options & TOPWAY_UNSIGNED, +number); }

    static constexpr int32_t SPAN = Width;
    static constexpr bool suits(uint32_t address) { return topwayIsNumber(address, Width); }

protected:
    template <typename, uint16_t> friend class TopwayRows;
    void attach(TopwayPanel &panel, uint32_t address) {
        this->attachAs(panel, address, topway_number_kind, TOPWAY_NUMBER_FLAGS(Options, Width));
    }

private:
    static constexpr Value scale(uint8_t decimals) { return decimals == 0 ? 1 : 10 * scale(decimals - 1); }

    /* The value in a type in which adding `Number` does not wrap. 64 bits take much flash, so only if needed. */
    template <typename Number>
    typename TopwayIf<(Width == 2 && sizeof(Number) < sizeof(long)), Value, decltype(1LL * Value())>::Type
    wideFor(const Number &) const {
        return value();
    }

    void store(unsigned options, double value) { topway_number_store_double(&this->variable(), options, value); }
    void store(unsigned options, float value) { store(options, static_cast<double>(value)); }
    void store(unsigned options, long double value) { store(options, static_cast<double>(value)); }
    template <typename Char> void store(unsigned, Char *) {
        static_assert(sizeof(Char *) == 0, "a number cannot take a text; convert it with atol or atof");
    }
    template <typename Integer> void store(unsigned options, Integer value) {
        topway_number_store(&this->variable(), options, &value, sizeof value, value <= 0 && value != 0);
    }
};

/** Its bits are sent as they are, also for NaN. */
template <unsigned Options> class TopwayFloatKind : public TopwayValue<TOPWAY_N32_ITEM_SIZE, Options> {
public:
    TopwayFloatKind &operator=(float value) {
        uint8_t bytes[sizeof value];
        topway_frame_number(bytes, reinterpret_cast<const uint8_t *>(&value), sizeof value);
        topway_variable_set(&this->variable(), bytes);
        return *this;
    }
    TopwayFloatKind &operator=(const TopwayFloatKind &other) { return *this = other.value(); }
    TopwayFloatKind &operator+=(float more) { return *this = value() + more; }
    TopwayFloatKind &operator-=(float less) { return *this = value() - less; }

    float value() const {
        float number;
        topway_frame_number(&number, this->memory_, sizeof number);
        return number;
    }
    operator float() const { return value(); }

    static constexpr int32_t SPAN = TOPWAY_N32_ITEM_SIZE;
    static constexpr bool suits(uint32_t address) { return topwayIsNumber(address, SPAN); }

protected:
    template <typename, uint16_t> friend class TopwayRows;
    void attach(TopwayPanel &panel, uint32_t address) {
        this->attachAs(panel, address, topway_number_kind, TOPWAY_FLAGS_FOR(Options));
    }
};

/** Takes 16 bits as they are, also from an int16_t. */
class TopwayColorKind : public TopwayNumberKind<TOPWAY_N16_ITEM_SIZE, TOPWAY_UNSIGNED> {
public:
    TopwayColorKind &operator=(uint16_t color) { return setRaw(color), *this; }
};

/** A text in the display's code page. One that is too long is cut, and never inside a two-byte character. */
template <unsigned Length, unsigned Options> class TopwayTextKind : public TopwayValue<Length + 1, Options> {
    static_assert(Length >= 1 && Length <= TOPWAY_STR_WRITE_MAX_COUNT, "a text has from 1 to 127 bytes");
    static_assert((Options & ~(TOPWAY_EDITABLE | TOPWAY_SHIFT_JIS)) == 0, "a text's only option is TOPWAY_SHIFT_JIS");

public:
    TopwayTextKind &operator=(const char *text) { return topway_text_set(&this->holder_, text), *this; }
    TopwayTextKind &operator=(const String &text) { return *this = text.c_str(); }
    TopwayTextKind &operator=(const TopwayTextKind &other) { return *this = other.c_str(); }
    TopwayTextKind &operator=(const __FlashStringHelper *text) {
        Draft draft;
        return *this = this->copyFromFlash(text, draft, sizeof draft);
    }

    void clear() { *this = static_cast<const char *>(nullptr); }

    /** Adds to the text's end, as Serial.print would: `text.clear(); text.print(volts, 2); text.print(F(" V"));` */
    template <typename... Arguments> void print(const Arguments &...arguments) {
        Printer printer;
        printer.print(c_str());
        printer.print(arguments...);
        *this = printer.draft;
    }

    const char *c_str() const { return reinterpret_cast<const char *>(this->memory_); }
    operator const char *() const { return c_str(); }
    /** `if (text)` would always be true. Use `length()`. */
    explicit operator bool() const = delete;
    size_t length() const { return strlen(c_str()); }

    /* Without these, a comparison would compare pointers. */
    template <typename Text> bool operator==(const Text &text) const { return equals(text); }
    template <typename Text> bool operator!=(const Text &text) const { return !equals(text); }
    template <typename Char> friend bool operator==(Char *text, const TopwayTextKind &it) { return it.equals(text); }
    template <typename Char> friend bool operator!=(Char *text, const TopwayTextKind &it) { return !it.equals(text); }

    static constexpr int32_t SPAN = TOPWAY_STR_ITEM_SIZE;
    static constexpr bool suits(uint32_t address) { return topwayIsIn(address, TOPWAY_STR_FIRST, TOPWAY_STR_LAST, SPAN); }

protected:
    template <typename, uint16_t> friend class TopwayRows;
    void attach(TopwayPanel &panel, uint32_t address) {
        this->attachAs(panel, address, topway_text_kind, TOPWAY_TEXT_FLAGS(Options));
    }

private:
    /* It keeps one byte more than fits, which shows whether the cut falls inside a character. So it needs no NUL. */
    typedef char Draft[Length + 1];

    bool equals(const char *text) const { return text != nullptr && strncmp(c_str(), text, sizeof(Draft)) == 0; }
    bool equals(const String &text) const { return equals(text.c_str()); }
    bool equals(const __FlashStringHelper *text) const {
        Draft draft;
        return equals(this->copyFromFlash(text, draft, sizeof draft));
    }

    struct Printer : Print {
        Draft draft = {};
        uint8_t length = 0;

        size_t write(uint8_t byte) override {
            if (length < sizeof draft) {
                draft[length++] = static_cast<char>(byte);
            }
            return 1;
        }
    };
};

template <uint8_t Width> class TopwayButtonKind : public TopwayPanelPart {
public:
    /** True once for each press. Edits from before the press have been read. */
    bool wasPressed() { return take() != 0; }
    /** Like wasPressed, for keys that store different values: it returns the value, or else 0. */
    int32_t take() { return topway_button_take(&button_); }

    static constexpr int32_t SPAN = Width;
    static constexpr bool suits(uint32_t address) { return Width <= TOPWAY_N32_ITEM_SIZE && topwayIsNumber(address, Width); }

protected:
    template <typename, uint16_t> friend class TopwayRows;
    void attach(TopwayPanel &panel, uint32_t address) { note(panel, topway_button_init(&button_, coreOf(panel), address)); }

private:
    topway_button button_;
};

template <uint16_t Points> class TopwayGraphKind : public TopwayPanelPart {
    static_assert(Points >= 1, "a graph needs a point");

public:
    /** Scrolls the graph by one point. The value is rounded and clamped to 16 bits, and NaN is left out. */
    template <typename Number> void add(const Number &value) {
        Point point;
        point = value;
        if (point.hasValue()) {
            topway_graph_add(&graph_, point.raw());
        }
    }

    static constexpr int32_t SPAN = static_cast<int32_t>(Points) * TOPWAY_G16_ITEM_SIZE;
    static constexpr bool suits(uint32_t address) {
        return topwayIsIn(address, TOPWAY_G16_FIRST, TOPWAY_G16_LAST + 1 - SPAN, 1);
    }

protected:
    template <typename, uint16_t> friend class TopwayRows;
    void attach(TopwayPanel &panel, uint32_t address) {
        note(panel, topway_graph_init(&graph_, coreOf(panel), address, points_, Points));
    }

private:
    /* A number that is in no panel. */
    struct Point : TopwayNumberKind<TOPWAY_G16_ITEM_SIZE, 0> {
        Point() { topway_variable_prepare(&variable(), nullptr, memory_, TOPWAY_G16_ITEM_SIZE, 0); }
        using TopwayNumberKind::operator=;
    };

    topway_graph graph_;
    int16_t points_[Points];
};

#endif
