# `make panel` needs only a C compiler. `make` builds thermostat.c with the full library, which needs Rust.
# For that one, TARGET and CPU must agree: see docs/c-full.md.
PORTABLE = ../../bindings/portable/src
TOPWAY = ../../bindings/c
TARGET = thumbv7m-none-eabi
CPU = -mcpu=cortex-m3
OUT = ../../build/$(TARGET)

CC = arm-none-eabi-gcc
CFLAGS = $(CPU) -mthumb -std=c99 -Os -Wall -Wextra -pedantic -Werror
LDFLAGS = -nostartfiles --specs=nano.specs -T link.ld -Wl,--gc-sections
SOURCES = thermostat.c uart.c startup.c

$(OUT)/thermostat.elf: $(SOURCES) board.h link.ld $(OUT)/libtopway.a
	$(CC) $(CFLAGS) -I$(TOPWAY)/include $(LDFLAGS) $(SOURCES) $(OUT)/libtopway.a -o $@

# Run cargo every time: it knows whether the library needs a rebuild.
$(OUT)/libtopway.a: FORCE
	$(TOPWAY)/build-firmware-lib $(TARGET) $(OUT)

.PHONY: panel
panel: $(OUT)/panel.elf

$(OUT)/panel.elf: panel.c uart.c startup.c board.h link.ld $(wildcard $(PORTABLE)/topway*)
	mkdir -p $(OUT)
	$(CC) $(CFLAGS) -ffunction-sections -fdata-sections -I$(PORTABLE) $(LDFLAGS) $(filter %.c,$^) -o $@

FORCE:
