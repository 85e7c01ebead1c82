/* The panel on a Stream. Include TopwayPanel.h. */
#ifndef TOPWAY_ARDUINO_PANEL_CORE_H
#define TOPWAY_ARDUINO_PANEL_CORE_H

#include "TopwayResult.h"
#include "topway_panel_core.h"

class TopwayPanel {
public:
    /* Constant, so that it is ready before any variable in any file is constructed. */
    constexpr explicit TopwayPanel(Stream &stream) : stream_(stream) {}

    /**
     * Returns at once. Call Serial.begin with the same baud rate first.
     * It returns an error for a wrong argument, and if two variables have the same address.
     */
    TopwayResult begin(uint32_t baud = TOPWAY_DEFAULT_BAUD, topway_framing framing = TOPWAY_FRAMING_BASIC) {
        const uint8_t status = topway_panel_begin(&panel_, baud, framing);
        return status != TOPWAY_OK ? status : firstError_;
    }

    /** Sends what has changed, reads what has arrived, and calls your handlers. Call it often from `loop`. */
    void poll();

    /** Shows a page. From then on, a restarted display goes back to the page that it last showed. */
    TopwayResult showPage(uint16_t page) { return topway_panel_show_page(&panel_, page); }
    /** The page that the display shows, or that you have just asked for. It is 0 until the display has answered. */
    uint16_t page() const { return topway_panel_page(&panel_); }
    /** Whether the display answers. */
    bool isOnline() const { return topway_panel_is_online(&panel_); }

    /** The editor's project says whether a key reports its press, its release, or nothing. */
    void onKeyDown(void (*handler)(uint16_t page, uint8_t key)) { onKeyDown_ = handler; }
    void onKeyRelease(void (*handler)(uint16_t page, uint8_t key)) { onKeyRelease_ = handler; }
    /** Whether the edits from before the last key event have been read. Wait for it before you act on an Enter key. */
    bool hasReadEdits() const { return topway_panel_has_read_edits(&panel_); }
    /** Called when the display first answers, and after each restart. Send your other commands from it. */
    void onStart(void (*handler)()) { onStart_ = handler; }

    /** Moves the N16 variable by which the panel notices a restart, if your project uses the default address. */
    TopwayResult setMarker(uint32_t address) { return topway_panel_set_marker(&panel_, address); }

    TopwayPanel(const TopwayPanel &) = delete;
    TopwayPanel &operator=(const TopwayPanel &) = delete;

private:
    friend class TopwayPanelPart;
    friend class TopwayQueueBase;
    template <typename, uint16_t> friend class TopwayRows;

    /* Gets each received byte too. */
    struct Listener {
        void (*hear)(Listener &self, uint8_t byte);
    };

    /* A constructor cannot return an error, so `begin` does. */
    void note(topway_status status) {
        if (firstError_ == TOPWAY_OK) {
            firstError_ = static_cast<uint8_t>(status);
        }
    }

    void receive(uint8_t byte);

    topway_panel panel_ = {};
    Stream &stream_;
    void (*onKeyDown_)(uint16_t, uint8_t) = nullptr;
    void (*onKeyRelease_)(uint16_t, uint8_t) = nullptr;
    void (*onStart_)() = nullptr;
    Listener *listener_ = nullptr;
    uint8_t firstError_ = TOPWAY_OK;
    bool streamReportsRoom_ = false;
};

/** What all variables of a panel share. They cannot be copied, because the panel points to them. */
class TopwayPanelPart {
public:
    TopwayPanelPart(const TopwayPanelPart &) = delete;
    TopwayPanelPart &operator=(const TopwayPanelPart &) = delete;

protected:
    TopwayPanelPart() = default;

    static topway_panel *coreOf(TopwayPanel &panel) { return &panel.panel_; }
    static void note(TopwayPanel &panel, topway_status status) { panel.note(status); }
    /* Returns `to`, or null for null. A text of `size` bytes or more gets no NUL. */
    static const char *copyFromFlash(const __FlashStringHelper *text, char *to, uint8_t size);
};

#endif
