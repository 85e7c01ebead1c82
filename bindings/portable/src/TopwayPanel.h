/*
 * Keeps a TOPWAY Smart LCD equal to your variables, on any Arduino Stream. No call waits.
 * Nothing here has been tried on hardware. MIT OR Apache-2.0.
 *
 *     TopwayPanel panel(Serial);
 *     TopwayNumber<0x080000> temperature(panel);
 *     void setup() { Serial.begin(115200); panel.begin(); }
 *     void loop() { temperature = analogRead(A0); panel.poll(); }
 *
 * Declare a panel and its variables outside any function, so that they last.
 * TopwayPanelCore.h has the panel's methods. TopwayPanelKinds.h has what you can do with each kind of variable.
 */
#ifndef TOPWAY_ARDUINO_PANEL_H
#define TOPWAY_ARDUINO_PANEL_H

#include "TopwayPanelCommands.h"
#include "TopwayPanelKinds.h"

/** A variable of one kind at a fixed address. Use the names below. */
template <uint32_t Address, typename Kind, uint32_t Marker = TOPWAY_MARKER_ADDRESS> class TopwayAt : public Kind {
    static_assert(Kind::suits(Address), "this address is not one for this kind of variable; see the editor's project");

public:
    static constexpr uint32_t ADDRESS = Address;

    explicit TopwayAt(TopwayPanel &panel) {
        static_assert(Address != Marker, "the marker has this address; move it with WithMarker");
        this->attach(withMarker(panel), Address);
    }
    /** With a first value. An editable variable with no first value takes the display's. */
    template <typename Value> TopwayAt(TopwayPanel &panel, const Value &first) : TopwayAt(panel) { *this = first; }

    using Kind::operator=;

    /** The same variable in a project that needs the marker elsewhere. `topway project` uses it. */
    template <uint32_t Other> using WithMarker = TopwayAt<Address, Kind, Other>;

private:
    template <typename, uint16_t> friend class TopwayRows;
    typedef Kind Row;

    static TopwayPanel &withMarker(TopwayPanel &panel) {
        if (Marker != TOPWAY_MARKER_ADDRESS) {
            panel.setMarker(Marker);
        }
        return panel;
    }
};

template <uint32_t Address, typename Kind, uint32_t Marker> constexpr uint32_t TopwayAt<Address, Kind, Marker>::ADDRESS;

/**
 * The address gives the width. `Options` may be TOPWAY_UNSIGNED.
 * With one decimal, assigning 21 sends 210, and assigning 21.5 sends 215.
 */
template <uint32_t Address, uint8_t Decimals = 0, unsigned Options = 0>
using TopwayNumber = TopwayAt<Address, TopwayNumberKind<topwayWidthOf(Address), Decimals | Options>>;
template <uint32_t Address, uint8_t Decimals = 0, unsigned Options = 0>
using TopwayEditableNumber = TopwayNumber<Address, Decimals, Options | TOPWAY_EDITABLE>;

/** An N32 variable that the project shows as a float. */
template <uint32_t Address> using TopwayFloat = TopwayAt<Address, TopwayFloatKind<0>>;
template <uint32_t Address> using TopwayEditableFloat = TopwayAt<Address, TopwayFloatKind<TOPWAY_EDITABLE>>;

/** An RGB565 colour in an N16 variable, such as TOPWAY_RGB(255, 0, 0). */
template <uint32_t Address> using TopwayColor = TopwayAt<Address, TopwayColorKind>;

/** A text of up to `Length` bytes, which takes twice that much RAM. `Options` may be TOPWAY_SHIFT_JIS. */
template <uint32_t Address, unsigned Length, unsigned Options = 0>
using TopwayText = TopwayAt<Address, TopwayTextKind<Length, Options>>;
template <uint32_t Address, unsigned Length, unsigned Options = 0>
using TopwayEditableText = TopwayText<Address, Length, Options | TOPWAY_EDITABLE>;

/** An N16 or N32 variable in which keys store a value other than 0. The panel sets it back to 0. */
template <uint32_t Address> using TopwayButton = TopwayAt<Address, TopwayButtonKind<topwayWidthOf(Address)>>;

/** Each point takes 2 bytes of RAM. */
template <uint32_t Address, uint16_t Points> using TopwayGraph = TopwayAt<Address, TopwayGraphKind<Points>>;

/**
 * `Count` variables of the same kind as `First`, so that a loop can fill a table:
 *
 *     TopwayRows<TopwayNumber<0x080010>, 8> sensors(panel);
 *     sensors[row] = analogRead(A0 + row);
 *
 * If an address does not suit, `panel.begin()` returns an error.
 */
template <typename First, uint16_t Count> class TopwayRows {
public:
    typedef typename First::Row Row;

    /** Each row's address is `step` more than the last. By default the variables are adjacent. */
    explicit TopwayRows(TopwayPanel &panel, int32_t step = Row::SPAN) {
        for (uint16_t row = 0; row < Count; row++) {
            attach(panel, row, First::ADDRESS + static_cast<uint32_t>(step) * row);
        }
    }

    /** Your function gives each row's address. */
    TopwayRows(TopwayPanel &panel, uint32_t (&addressOf)(uint16_t row)) {
        for (uint16_t row = 0; row < Count; row++) {
            attach(panel, row, addressOf(row));
        }
    }

    /** A row that does not exist is a spare variable, which is never sent. */
    Row &operator[](unsigned long row) { return rows_[row < Count ? row : Count]; }
    constexpr uint16_t size() const { return Count; }

private:
    void attach(TopwayPanel &panel, uint16_t row, uint32_t address) {
        if (Row::suits(address)) {
            rows_[row].attach(First::withMarker(panel), address);
        } else {
            panel.note(TOPWAY_ERROR_ADDRESS);
        }
    }

    Row rows_[Count + 1] = {};
};

/**
 * Sends other commands on a panel's port, each once, when the display is online. TopwayPanelCommands.h lists them.
 * To read a variable, declare it as editable. To read flash, use TopwayLCD.
 * @tparam Size The queue's bytes. A command that waits takes 2 more than its parameters.
 */
template <uint16_t Size = 64> class TopwayQueue : public TopwayQueueCommands {
public:
    explicit TopwayQueue(TopwayPanel &panel) : TopwayQueueCommands(panel, memory_, Size) {}

    /** Use `panel.page()`. */
    void readPgId() = delete;

private:
    uint8_t memory_[Size] = {};
};

#endif
