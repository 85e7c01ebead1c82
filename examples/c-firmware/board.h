/* What the firmware needs of a board. startup.c and uart.c give it for QEMU's boards. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

/* Starts the clock, and the UART at 115200 baud. */
void board_init(void);
uint32_t board_ms(void);
/* Whether uart_put would return at once. */
int uart_has_room(void);
void uart_put(uint8_t byte);
/* Returns 1 with a received byte, or 0 if there is none. On real hardware, read a ring buffer that an interrupt
 * fills. */
int uart_get(uint8_t *byte);

/* Prints through semihosting. */
void say(const char *text);

/* Its result becomes QEMU's exit status. */
int main(void);

#endif
