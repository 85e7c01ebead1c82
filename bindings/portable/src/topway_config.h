/*
 * Optional features. Set one to 0 to save flash and RAM, here or with your compiler's -D option.
 * Every file that includes topway.h must see the same values, so a #define in your own file is not enough.
 */
#ifndef TOPWAY_CONFIG_H
#define TOPWAY_CONFIG_H

/* Length framing and CRC framing. Using one that is set to 0 returns TOPWAY_ERROR_FRAMING. Basic framing is always
 * included. */
#ifndef TOPWAY_WITH_LENGTH_FRAMING
#define TOPWAY_WITH_LENGTH_FRAMING 1
#endif

#ifndef TOPWAY_WITH_CRC_FRAMING
#define TOPWAY_WITH_CRC_FRAMING 1
#endif

/* Removes your own bytes from the input on a line that echoes them, as many RS-485 adapters do. Set it to 0 only if
 * your line never echoes. */
#ifndef TOPWAY_WITH_ECHO
#define TOPWAY_WITH_ECHO 1
#endif

/* Follows a change of baud rate. With 0, a set_sys_config that would change the rate returns TOPWAY_ERROR_NULL. */
#ifndef TOPWAY_WITH_BAUD_CHANGE
#define TOPWAY_WITH_BAUD_CHANGE 1
#endif

/* Detects reboots of the module. With 0, `reboots` in topway_link_stats is always 0. */
#ifndef TOPWAY_WITH_REBOOT_COUNT
#define TOPWAY_WITH_REBOOT_COUNT 1
#endif

/* After an interrupted write, the link sends zeros to complete the frame or bitmap that the module is waiting for. With
 * 0, the module recovers only through its own packet timeout. */
#ifndef TOPWAY_WITH_PADDING
#define TOPWAY_WITH_PADDING 1
#endif

/* A text for each TOPWAY_REFUSED_* status. With 0, topway_status_text returns the same text for all of them. */
#ifndef TOPWAY_WITH_REFUSAL_TEXTS
#define TOPWAY_WITH_REFUSAL_TEXTS 1
#endif

/* Checks the library's own invariants. No input makes one fail. Define it as `assert` while you change the library. */
#ifndef TOPWAY_ASSERT
#define TOPWAY_ASSERT(condition) ((void)0)
#endif

#endif
