/* What a call of the Arduino class returns. Include TopwayLCD.h. */
#ifndef TOPWAY_RESULT_H
#define TOPWAY_RESULT_H

#include "topway.h"
#include <Arduino.h>

/**
 * The result of a call. It is true on success, and you can print it:
 *
 *     TopwayResult result = lcd.set(0x80000, 42);
 *     if (!result) Serial.println(result);
 */
class TopwayResult {
    template <typename T, typename = void> struct OnlyBool {};
    template <typename Unused> struct OnlyBool<bool, Unused> { typedef bool Type; };
    template <typename T, typename = void> struct NotResult { typedef T Type; };
    template <typename Unused> struct NotResult<TopwayResult, Unused> {};

public:
    // cppcheck-suppress noExplicitConstructor ; a status of the C library is a result
    TopwayResult(topway_status status = TOPWAY_OK) : status_(static_cast<uint16_t>(status)) {}

    /** TOPWAY_OK, a TOPWAY_ERROR_* or a TOPWAY_REFUSED_*. */
    topway_status status() const { return status_; }

    /** The result as text. Using it adds all status texts to your program, which is several kB. See
     * TOPWAY_WITH_REFUSAL_TEXTS. */
#ifdef ESP8266
    const __FlashStringHelper *reason() const;
#else
    const __FlashStringHelper *reason() const {
        return reinterpret_cast<const __FlashStringHelper *>(topway_status_text(status_));
    }
#endif

    /* The only number type that it converts to is bool, so that `print` chooses the text. It does not derive from
     * Printable, because that would link all status texts into every sketch. */
    template <typename T, typename = typename OnlyBool<T>::Type> operator T() const { return status_ == TOPWAY_OK; }
    operator const __FlashStringHelper *() const { return reason(); }
    bool operator!() const { return status_ != TOPWAY_OK; }

    /** Compares with a status, such as TOPWAY_OK, with another result, or with true or false. */
    template <typename T> bool operator==(T other) const { return equals(other); }
    template <typename T> bool operator!=(T other) const { return !equals(other); }
    template <typename T, typename = typename NotResult<T>::Type> friend bool operator==(T other, TopwayResult result) {
        return result.equals(other);
    }
    template <typename T, typename = typename NotResult<T>::Type> friend bool operator!=(T other, TopwayResult result) {
        return !result.equals(other);
    }

private:
    bool equals(bool isOk) const { return (status_ == TOPWAY_OK) == isOk; }
    bool equals(TopwayResult other) const { return status_ == other.status_; }
    template <typename Status> bool equals(Status status) const { return status_ == static_cast<topway_status>(status); }

    uint16_t status_;
};

#endif
