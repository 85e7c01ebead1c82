/*
 * usage: uno ELF [PTY [BAUD]]. Runs a program on an emulated ATmega328P at 16 MHz, until it ends or standard input does.
 * Its UART is joined to PTY. With BAUD, pins 10 (RX) and 11 (TX) are joined to it instead, for SoftwareSerial.
 *
 * usage: uno ELF --stepped. Runs for a millisecond at a time, so that the other end can use a simulated clock. For each
 * step it reads a byte for GPIOR1, a count, and that many bytes for the UART. It answers with GPIOR0, the most cycles
 * from a 1 to a 0 in GPIOR2 (four bytes), a count, and the bytes that the UART has sent.
 *
 * Otherwise the program talks to this one through three spare registers. A write to GPIOR0 prints a character, one to
 * GPIOR1 exits with that status, and one to GPIOR2 prints the cycles since the last such write.
 */
#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { HZ = 16000000, GPIOR0 = 0x3E, GPIOR1 = 0x4A, GPIOR2 = 0x4B, RAM_START = 0x100, PAINT = 0xC5 };
enum { RX_PIN = 2, TX_PIN = 3, BITS_IN_A_BYTE = 10, UART_BAUD = 115200, MOST_SECONDS = 40 };

static avr_t *avr;
static int line = -1, status = -1;
static avr_cycle_count_t bit_cycles = HZ / UART_BAUD;
static avr_irq_t *receiver;

static void on_register(avr_t *chip, avr_io_addr_t address, uint8_t value, void *unused) {
    static avr_cycle_count_t last;
    (void)unused;
    if (address == GPIOR0) {
        putchar(value);
    } else if (address == GPIOR1) {
        status = value;
    } else {
        printf("cycles: %lu\n", (unsigned long)(chip->cycle - last));
        last = chip->cycle;
    }
}

static void send_byte(uint8_t byte) {
    if (write(line, &byte, 1) != 1) {
        status = 3;
    }
}

static void on_uart_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    send_byte((uint8_t)byte);
}

static avr_cycle_count_t feed_uart(avr_t *chip, avr_cycle_count_t now, void *unused) {
    uint8_t byte;
    (void)chip, (void)unused;
    if (read(line, &byte, 1) == 1) {
        avr_raise_irq(receiver, byte);
    }
    return now + (BITS_IN_A_BYTE + 1) * bit_cycles;
}

static avr_cycle_count_t feed_pin(avr_t *chip, avr_cycle_count_t now, void *unused) {
    static unsigned bits;
    uint8_t byte;
    (void)chip, (void)unused;
    if (bits == 0 && read(line, &byte, 1) == 1) {
        bits = 1u << (BITS_IN_A_BYTE - 1) | (unsigned)byte << 1;
    }
    avr_raise_irq(receiver, bits == 0 || (bits & 1) != 0);
    bits >>= 1;
    return now + bit_cycles;
}

static unsigned bits_sampled;

static avr_cycle_count_t sample_pin(avr_t *chip, avr_cycle_count_t now, void *pin) {
    static uint8_t byte;
    (void)chip;
    byte = (uint8_t)(byte >> 1 | (((avr_irq_t *)pin)->value & 1) << 7);
    if (++bits_sampled <= 8) {
        return now + bit_cycles;
    }
    send_byte(byte);
    bits_sampled = 0;
    return 0;
}

static void on_pin_change(avr_irq_t *pin, uint32_t level, void *unused) {
    (void)unused;
    if (pin->value != 0 && level == 0 && bits_sampled == 0) {
        bits_sampled = 1;
        avr_cycle_timer_register(avr, bit_cycles * 3 / 2, sample_pin, pin);
    }
}

/* The virtual module runs on the real clock, so the emulated one must not get ahead of it. */
static avr_cycle_count_t keep_pace(avr_t *chip, avr_cycle_count_t now, void *unused) {
    struct pollfd input = {STDIN_FILENO, 0, 0};
    (void)chip, (void)unused;
    nanosleep(&(struct timespec){0, 1000000}, NULL);
    if (poll(&input, 1, 0) != 0) {
        status = 0;
    }
    return now + HZ / 1000;
}

static void join(const char *path, const char *soft_baud) {
    line = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (soft_baud == NULL) {
        receiver = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_uart_byte, NULL);
    } else {
        bit_cycles = HZ / (unsigned)atoi(soft_baud);
        receiver = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), RX_PIN);
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), TX_PIN), on_pin_change, NULL);
    }
    avr_cycle_timer_register(avr, 1, soft_baud == NULL ? feed_uart : feed_pin, NULL);
    avr_cycle_timer_register(avr, 1, keep_pace, NULL);
}

static void print_uart_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    putchar((int)byte);
}

/* The longest run of paint is the RAM that neither the heap nor the stack has reached. */
static unsigned deepest_stack(void) {
    unsigned run = 0, longest = 0, end = avr->ramend;
    for (unsigned at = RAM_START; at <= avr->ramend; at++) {
        run = avr->data[at] == PAINT ? run + 1 : 0;
        if (run > longest) {
            longest = run;
            end = at;
        }
    }
    return avr->ramend - end;
}

static uint8_t step_out[256], sent;
static uint32_t longest;

static void time_call(avr_t *chip, avr_io_addr_t address, uint8_t is_start, void *unused) {
    static avr_cycle_count_t start;
    (void)address, (void)unused;
    if (!is_start && chip->cycle - start > longest) {
        longest = (uint32_t)(chip->cycle - start);
    }
    start = chip->cycle;
}

static void keep_uart_byte(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    step_out[sent++] = (uint8_t)byte;
}

static int run_stepped(void) {
    avr_cycle_count_t end = 0;
    int dial;
    receiver = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), keep_uart_byte, NULL);
    avr_register_io_write(avr, GPIOR2, time_call, NULL);
    while ((dial = getchar()) != EOF) {
        avr->data[GPIOR1] = (uint8_t)dial;
        /* The emulated UART hands these to the program at the baud rate. */
        for (int count = getchar(); count > 0; count--) {
            avr_raise_irq(receiver, (uint32_t)getchar());
        }
        longest = sent = 0;
        for (end += HZ / 1000; avr->cycle < end;) {
            if (avr_run(avr) >= cpu_Done) {
                return 4;
            }
        }
        printf("%c%c%c%c%c%c", avr->data[GPIOR0], longest >> 24, longest >> 16, longest >> 8, longest, sent);
        fwrite(step_out, 1, sent, stdout);
        fflush(stdout);
    }
    return 0;
}

static void log_nothing(avr_t *chip, const int level, const char *format, va_list arguments) {
    (void)chip, (void)level, (void)format, (void)arguments;
}

int main(int count, char **words) {
    static elf_firmware_t firmware;
    uint32_t no_flags = 0;
    const int is_stepped = count > 2 && strcmp(words[2], "--stepped") == 0;
    setvbuf(stdout, NULL, is_stepped ? _IOFBF : _IOLBF, 0);
    avr_global_logger_set(log_nothing);
    if (count < 2 || elf_read_firmware(words[1], &firmware) != 0) {
        return 2;
    }
    firmware.frequency = HZ;
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    memset(avr->data + RAM_START, PAINT, avr->ramend + 1u - RAM_START);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    if (is_stepped) {
        return run_stepped();
    }
    avr_register_io_write(avr, GPIOR0, on_register, NULL);
    avr_register_io_write(avr, GPIOR1, on_register, NULL);
    avr_register_io_write(avr, GPIOR2, on_register, NULL);
    if (count > 2) {
        join(words[2], words[3]);
    }
    if (count > 3) {
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), print_uart_byte, NULL);
    }
    while (status < 0 && avr_run(avr) < cpu_Done && avr->cycle < (avr_cycle_count_t)MOST_SECONDS * HZ) {
    }
    printf("stack: %u\n", deepest_stack());
    return status < 0 ? 4 : status;
}
