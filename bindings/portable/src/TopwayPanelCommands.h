/* The methods of TopwayQueue. Include TopwayPanel.h.
 * Generated from the spec by `cargo regenerate`. Do not edit. */
#ifndef TOPWAY_ARDUINO_PANEL_COMMANDS_H
#define TOPWAY_ARDUINO_PANEL_COMMANDS_H

#include "TopwayPanelQueue.h"

/** Each method checks its arguments, queues the command and returns at once. topway.h gives the arguments' limits. */
class TopwayQueueCommands : public TopwayQueueBase {
public:
    /** Asks whether the module is ready. */
    TopwayResult handShake() {
        Frame<TOPWAY_HAND_SHAKE_MAX_LEN> frame;
        return addIfValid(topway_encode_hand_shake(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                   &frame.length), frame);
    }

    /** Reads the firmware version. */
    TopwayResult readVersion() {
        Frame<TOPWAY_READ_VERSION_MAX_LEN> frame;
        return addIfValid(topway_encode_read_version(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                     &frame.length), frame);
    }

    /** Reads which page is on the screen. */
    TopwayResult readPgId() {
        Frame<TOPWAY_READ_PG_ID_MAX_LEN> frame;
        return addIfValid(topway_encode_read_pg_id(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                   &frame.length), frame);
    }

    /** Sets the baud rate and how touches are reported. */
    TopwayResult setSysConfig(topway_baud baud, topway_bool touch_enabled, topway_touch_report touch_report) {
        Frame<TOPWAY_SET_SYS_CONFIG_MAX_LEN> frame;
        return addIfValid(topway_encode_set_sys_config(TOPWAY_FRAMING_BASIC, baud, touch_enabled,
                                                       touch_report, frame.bytes, sizeof frame.bytes,
                                                       &frame.length), frame);
    }

    /** Switches to another project folder. */
    TopwayResult selProject(uint8_t project) {
        Frame<TOPWAY_SEL_PROJECT_MAX_LEN> frame;
        return addIfValid(topway_encode_sel_project(TOPWAY_FRAMING_BASIC, project, frame.bytes,
                                                    sizeof frame.bytes, &frame.length), frame);
    }

    /** Starts the calibration of a resistive touch panel. */
    TopwayResult touchCalib() {
        Frame<TOPWAY_TOUCH_CALIB_MAX_LEN> frame;
        return addIfValid(topway_encode_touch_calib(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                    &frame.length), frame);
    }

    /** Sets when and how far the backlight dims. */
    TopwayResult screenSaver(uint16_t timeout, uint8_t level) {
        Frame<TOPWAY_SCREEN_SAVER_MAX_LEN> frame;
        return addIfValid(topway_encode_screen_saver(TOPWAY_FRAMING_BASIC, timeout, level, frame.bytes,
                                                     sizeof frame.bytes, &frame.length), frame);
    }

    /** Sets the brightness of the backlight. */
    TopwayResult backlightCtrl(uint8_t level) {
        Frame<TOPWAY_BACKLIGHT_CTRL_MAX_LEN> frame;
        return addIfValid(topway_encode_backlight_ctrl(TOPWAY_FRAMING_BASIC, level, frame.bytes,
                                                       sizeof frame.bytes, &frame.length), frame);
    }

    /** Sets how long the buzzer sounds at a touch. */
    TopwayResult buzzerTouchSound(uint8_t duration) {
        Frame<TOPWAY_BUZZER_TOUCH_SOUND_MAX_LEN> frame;
        return addIfValid(topway_encode_buzzer_touch_sound(TOPWAY_FRAMING_BASIC, duration, frame.bytes,
                                                           sizeof frame.bytes, &frame.length), frame);
    }

    /** Plays two tones in turn on the buzzer. */
    TopwayResult buzzerCtrl(uint8_t loops, uint8_t time1, uint8_t time2, uint8_t freq1, uint8_t freq2) {
        Frame<TOPWAY_BUZZER_CTRL_MAX_LEN> frame;
        return addIfValid(topway_encode_buzzer_ctrl(TOPWAY_FRAMING_BASIC, loops, time1, time2, freq1, freq2,
                                                    frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes bytes to flash. */
    TopwayResult flashWrite(uint32_t address, const uint8_t *data, size_t data_length) {
        Frame<TOPWAY_FLASH_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_flash_write(TOPWAY_FRAMING_BASIC, address, data, data_length,
                                                    frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Reads the clock. */
    TopwayResult rtcRead() {
        Frame<TOPWAY_RTC_READ_MAX_LEN> frame;
        return addIfValid(topway_encode_rtc_read(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                 &frame.length), frame);
    }

    /** Sets the clock. */
    TopwayResult rtcSet(uint8_t year, uint8_t month, uint8_t day, uint8_t hour, uint8_t minute, uint8_t second) {
        Frame<TOPWAY_RTC_SET_MAX_LEN> frame;
        return addIfValid(topway_encode_rtc_set(TOPWAY_FRAMING_BASIC, year, month, day, hour, minute, second,
                                                frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Erases every file on the module's USB drive, including the project and the lock. */
    TopwayResult uDrvFormat() {
        Frame<TOPWAY_U_DRV_FORMAT_MAX_LEN> frame;
        return addIfValid(topway_encode_u_drv_format(TOPWAY_FRAMING_BASIC, frame.bytes, sizeof frame.bytes,
                                                     &frame.length), frame);
    }

    /** Unlocks the module's USB drive. */
    TopwayResult uDrvUnlock(const char *password) {
        Frame<TOPWAY_U_DRV_UNLOCK_MAX_LEN> frame;
        return addIfValid(topway_encode_u_drv_unlock(TOPWAY_FRAMING_BASIC, password, frame.bytes,
                                                     sizeof frame.bytes, &frame.length), frame);
    }

    /** Shows a page. */
    TopwayResult dispPage(uint16_t page) {
        Frame<TOPWAY_DISP_PAGE_MAX_LEN> frame;
        return addIfValid(topway_encode_disp_page(TOPWAY_FRAMING_BASIC, page, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Sets the text colour of an element. */
    TopwayResult setElementFg(topway_element element, uint16_t page, uint8_t id, uint16_t color) {
        Frame<TOPWAY_SET_ELEMENT_FG_MAX_LEN> frame;
        return addIfValid(topway_encode_set_element_fg(TOPWAY_FRAMING_BASIC, element, page, id, color,
                                                       frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Sets the background of an element. */
    TopwayResult setElementBg(topway_element element, uint16_t page, uint8_t id, topway_bool transparent,
                              uint16_t color) {
        Frame<TOPWAY_SET_ELEMENT_BG_MAX_LEN> frame;
        return addIfValid(topway_encode_set_element_bg(TOPWAY_FRAMING_BASIC, element, page, id, transparent,
                                                       color, frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Sets the character sets in which strings are drawn. */
    TopwayResult setCodepage(topway_country country, topway_codepage codepage) {
        Frame<TOPWAY_SET_CODEPAGE_MAX_LEN> frame;
        return addIfValid(topway_encode_set_codepage(TOPWAY_FRAMING_BASIC, country, codepage, frame.bytes,
                                                     sizeof frame.bytes, &frame.length), frame);
    }

    /** Freezes the screen and its touch keys, or resumes them. */
    TopwayResult suspendVpRefresh(topway_bool suspend) {
        Frame<TOPWAY_SUSPEND_VP_REFRESH_MAX_LEN> frame;
        return addIfValid(topway_encode_suspend_vp_refresh(TOPWAY_FRAMING_BASIC, suspend, frame.bytes,
                                                           sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes adjacent number variables. */
    TopwayResult successiveWrite(uint32_t address, const void *values, size_t values_count, size_t value_size) {
        Frame<TOPWAY_SUCCESSIVE_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_successive_write(TOPWAY_FRAMING_BASIC, address, values, values_count,
                                                         value_size, frame.bytes, sizeof frame.bytes,
                                                         &frame.length), frame);
    }

    /** Copies variables to flash, or from flash. */
    TopwayResult vpBackup(topway_backup_direction direction, uint32_t offset, uint32_t address, uint16_t count) {
        Frame<TOPWAY_VP_BACKUP_MAX_LEN> frame;
        return addIfValid(topway_encode_vp_backup(TOPWAY_FRAMING_BASIC, direction, offset, address, count,
                                                  frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Loads variables from usr.bin. */
    TopwayResult vpPreload(uint32_t offset, uint32_t address, uint16_t count) {
        Frame<TOPWAY_VP_PRELOAD_MAX_LEN> frame;
        return addIfValid(topway_encode_vp_preload(TOPWAY_FRAMING_BASIC, offset, address, count, frame.bytes,
                                                   sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes the points of a graph. */
    TopwayResult g16Write(uint32_t address, const int16_t *values, size_t values_count) {
        Frame<TOPWAY_G16_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_g16_write(TOPWAY_FRAMING_BASIC, address, values, values_count,
                                                  frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Moves a graph's points one place towards its start, and adds a point at its end. */
    TopwayResult g16WriteRotate(uint32_t address, uint16_t count, int16_t value) {
        Frame<TOPWAY_G16_WRITE_ROTATE_MAX_LEN> frame;
        return addIfValid(topway_encode_g16_write_rotate(TOPWAY_FRAMING_BASIC, address, count, value,
                                                         frame.bytes, sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes a system register. */
    TopwayResult regWrite(uint32_t address, uint8_t value) {
        Frame<TOPWAY_REG_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_reg_write(TOPWAY_FRAMING_BASIC, address, value, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes a string variable. */
    TopwayResult strWrite(uint32_t address, const char *text) {
        Frame<TOPWAY_STR_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_str_write(TOPWAY_FRAMING_BASIC, address, text, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes one text to adjacent string variables. */
    TopwayResult strFill(uint32_t address, uint16_t count, const char *text) {
        Frame<TOPWAY_STR_FILL_MAX_LEN> frame;
        return addIfValid(topway_encode_str_fill(TOPWAY_FRAMING_BASIC, address, count, text, frame.bytes,
                                                 sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes a 16-bit variable. */
    TopwayResult n16Write(uint32_t address, int16_t value) {
        Frame<TOPWAY_N16_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_n16_write(TOPWAY_FRAMING_BASIC, address, value, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes one value to adjacent 16-bit variables. */
    TopwayResult n16Fill(uint32_t address, uint16_t count, int16_t value) {
        Frame<TOPWAY_N16_FILL_MAX_LEN> frame;
        return addIfValid(topway_encode_n16_fill(TOPWAY_FRAMING_BASIC, address, count, value, frame.bytes,
                                                 sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes a 32-bit variable. */
    TopwayResult n32Write(uint32_t address, int32_t value) {
        Frame<TOPWAY_N32_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_n32_write(TOPWAY_FRAMING_BASIC, address, value, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes one value to adjacent 32-bit variables. */
    TopwayResult n32Fill(uint32_t address, uint16_t count, int32_t value) {
        Frame<TOPWAY_N32_FILL_MAX_LEN> frame;
        return addIfValid(topway_encode_n32_fill(TOPWAY_FRAMING_BASIC, address, count, value, frame.bytes,
                                                 sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes a 64-bit variable. */
    TopwayResult n64Write(uint32_t address, int64_t value) {
        Frame<TOPWAY_N64_WRITE_MAX_LEN> frame;
        return addIfValid(topway_encode_n64_write(TOPWAY_FRAMING_BASIC, address, value, frame.bytes,
                                                  sizeof frame.bytes, &frame.length), frame);
    }

    /** Writes one value to adjacent 64-bit variables. */
    TopwayResult n64Fill(uint32_t address, uint16_t count, int64_t value) {
        Frame<TOPWAY_N64_FILL_MAX_LEN> frame;
        return addIfValid(topway_encode_n64_fill(TOPWAY_FRAMING_BASIC, address, count, value, frame.bytes,
                                                 sizeof frame.bytes, &frame.length), frame);
    }

protected:
    TopwayQueueCommands(TopwayPanel &panel, uint8_t *memory, uint16_t size) : TopwayQueueBase(panel, memory, size) {}
};

#endif
