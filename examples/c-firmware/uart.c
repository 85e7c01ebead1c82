/* The UART and the clock of QEMU's boards: the micro:bit for a Cortex-M0, and otherwise the MPS2. */
#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)

#ifdef __ARM_ARCH_6M__
#define UART(offset) REGISTER(0x40002000 + (offset))
enum { CLOCK_HZ = 16000000 };
enum { START_RX = 0, START_TX = 8, RX_READY = 0x108, TX_READY = 0x11C, ENABLE = 0x500, RXD = 0x518, TXD = 0x51C, BAUD = 0x524 };

static void uart_init(void) {
    UART(ENABLE) = 4;
    UART(BAUD) = 0x01D7E000;
    UART(START_RX) = 1;
    UART(START_TX) = 1;
}

static int has_sent;

int uart_has_room(void) {
    return !has_sent || UART(TX_READY);
}

void uart_put(uint8_t byte) {
    while (!uart_has_room()) {}
    has_sent = 1;
    UART(TX_READY) = 0;
    UART(TXD) = byte;
}

int uart_get(uint8_t *byte) {
    if (!UART(RX_READY)) {
        return 0;
    }
    UART(RX_READY) = 0;
    *byte = (uint8_t)UART(RXD);
    return 1;
}
#else
#define UART(offset) REGISTER(0x40004000 + (offset))
enum { CLOCK_HZ = 25000000 };
enum { DATA = 0, STATE = 4, CONTROL = 8, BAUD_DIVISOR = 16, TX = 1, RX = 2 };

static void uart_init(void) {
    UART(BAUD_DIVISOR) = CLOCK_HZ / 115200;
    UART(CONTROL) = TX | RX;
    (void)UART(DATA); /* QEMU looks for input only once this has been read. */
}

int uart_has_room(void) {
    return !(UART(STATE) & TX);
}

void uart_put(uint8_t byte) {
    while (!uart_has_room()) {}
    UART(DATA) = byte;
}

int uart_get(uint8_t *byte) {
    if (!(UART(STATE) & RX)) {
        return 0;
    }
    *byte = (uint8_t)UART(DATA);
    return 1;
}
#endif

void board_init(void) {
    SYSTICK_RELOAD = CLOCK_HZ / 1000 - 1;
    SYSTICK_CONTROL = 5; /* on, from the processor's clock */
    uart_init();
}

/* This uses no interrupt, so it loses time unless it is called at least once a millisecond. */
uint32_t board_ms(void) {
    static uint32_t ms;
    return ms += SYSTICK_CONTROL >> 16 & 1;
}
