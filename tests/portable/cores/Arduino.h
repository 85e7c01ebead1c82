// Stands in for Arduino cores that CI cannot install: what the library uses, and what is awkward about each core.
// Not every core has strncpy_P and its relatives, so none of these has.
#pragma once

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef ESP8266
// Other constants are in RAM. A text in PROGMEM can be read only through these functions.
#define PROGMEM __attribute__((section(".irom.text")))
uint8_t pgm_read_byte(const void *);
uint16_t pgm_read_word(const void *);
const void *pgm_read_ptr(const void *);
void optimistic_yield(uint32_t);
#else
#define PROGMEM
#define pgm_read_byte(address) (*(const unsigned char *)(address))
#define pgm_read_word(address) (*(const unsigned short *)(address))
#endif

#if defined(ESP8266) || defined(ESP32)
typedef enum { OK = 0, FAIL, PENDING, BUSY, CANCEL } STATUS;
// It starves an ESP32's watchdog, and can reboot an ESP8266.
void yield() = delete;
#else
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define abs(x) ((x) > 0 ? (x) : -(x))
#define round(x) ((x) >= 0 ? (long)((x) + 0.5) : (long)((x) - 0.5))
void yield();
#endif

#ifdef ARDUINO_ARCH_PSOC6
#define RAMSTART 0
#define RAMEND 0
#endif

#define DEC 10
#define HEX 16
#define INPUT 0
#define OUTPUT 1
#define DEFAULT 1
#define CHANGE 2
#define SERIAL_8N1 6
const uint8_t A0 = 17;
typedef uint8_t byte;

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

unsigned long millis();
void delay(unsigned long);
int analogRead(uint8_t);

class String {
public:
    String(const char * = "");
    String(const __FlashStringHelper *);
    const char *c_str() const;
    unsigned length() const;
    bool reserve(unsigned);
    String &operator+=(char);
    String operator+(int) const;
    String operator+(const char *) const;
};

class Print {
public:
    virtual size_t write(uint8_t) = 0;
    virtual size_t write(const uint8_t *, size_t);
#ifndef ARDUINO_ARCH_SAM
    virtual int availableForWrite();
#endif
#define PRINTS(...) \
    size_t print(__VA_ARGS__); \
    size_t println(__VA_ARGS__);
    PRINTS(const __FlashStringHelper *)
    PRINTS(const String &)
    PRINTS(const char *)
    PRINTS(char)
    PRINTS(unsigned char, int = DEC)
    PRINTS(int, int = DEC)
    PRINTS(unsigned, int = DEC)
    PRINTS(long, int = DEC)
    PRINTS(unsigned long, int = DEC)
    PRINTS(long long, int = DEC)
    PRINTS(unsigned long long, int = DEC)
    PRINTS(double, int = 2)
};

class Stream : public Print {
public:
    virtual int read() = 0;
};

class HardwareSerial : public Stream {
public:
    void begin(unsigned long);
#ifdef ESP32
    void begin(unsigned long, uint32_t, int8_t, int8_t);
#endif
    int read() override;
    size_t write(uint8_t) override;
};

extern HardwareSerial Serial, Serial1;
