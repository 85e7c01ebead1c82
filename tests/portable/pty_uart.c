/* The functions that the C guides' first programs ask for, on standard input and output. */
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>
#include <unistd.h>

int32_t uart_write(void *context, const uint8_t *bytes, size_t length) {
    (void)context;
    return write(STDOUT_FILENO, bytes, length) == (ssize_t)length ? 0 : -1;
}

int32_t uart_read(void *context, uint8_t *byte, uint32_t timeout_ms) {
    struct pollfd input = {STDIN_FILENO, POLLIN, 0};
    (void)context;
    return poll(&input, 1, (int)timeout_ms) == 1 ? (int32_t)read(STDIN_FILENO, byte, 1) : 0;
}

uint32_t milliseconds(void *context) {
    struct timespec now;
    (void)context;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

bool uart_take(uint8_t *byte) {
    return uart_read(NULL, byte, 1) == 1;
}

size_t uart_room(void) {
    return 64;
}

void uart_send(const uint8_t *bytes, size_t length) {
    uart_write(NULL, bytes, length);
}

uint32_t now_ms(void) {
    return milliseconds(NULL);
}
