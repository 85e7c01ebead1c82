"""Entering values in the view, while a host writes too."""

import threading

import pytest
from browser import SIM, UI, place, running, variable
from playwright.sync_api import expect

import topway

SET_POINT, TEMPERATURE, STATUS, ROOM = 0x080002, 0x080000, 0x000080, 0x000100


@pytest.fixture
def busy(start):
    page, display = start()
    is_over = threading.Event()

    def write():
        while not is_over.wait(0.05):
            display[TEMPERATURE] = 100 + (display[TEMPERATURE] + 1) % 100

    host = threading.Thread(target=write)
    host.start()
    yield page, display
    is_over.set()
    host.join()


def tap(page, *names):
    for name in names:
        page.get_by_role("button", name=name, exact=True).press("Enter")


def test_a_field_is_not_rewritten_while_it_has_the_focus(busy):
    page, display = busy
    field = variable(page, "SetPoint")
    field.select_text()
    display[SET_POINT] = 201
    expect(page.locator("#traffic")).to_contain_text("value=201")
    page.keyboard.type("25")
    page.keyboard.press("Enter")
    expect(field).not_to_be_focused()
    assert display[SET_POINT] == 25


def test_the_value_that_a_field_showed_is_stored_too_and_the_field_then_follows(busy):
    page, display = busy
    field = variable(page, "SetPoint")
    field.fill("0")
    display[SET_POINT] = 7
    field.press("Enter")
    expect(field).not_to_be_focused()
    assert display[SET_POINT] == 0
    display[SET_POINT] = 8
    expect(field).to_have_value("8")


@pytest.mark.parametrize("key", ["Tab", "Escape"])
def test_leaving_a_field_cancels(busy, key):
    page, display = busy
    variable(page, "SetPoint").fill("2")
    page.keyboard.press(key)
    expect(variable(page, "SetPoint")).to_have_value("0")
    assert display[SET_POINT] == 0


def test_a_field_follows_the_module_while_another_window_has_the_keyboard(busy):
    page, display = busy
    field = variable(page, "SetPoint")
    field.fill("2")
    # That is all a field learns of it: it stays the page's active element.
    field.dispatch_event("blur")
    display[SET_POINT] = 8
    expect(field).to_have_value("8")


@pytest.mark.parametrize(
    "give_up", [lambda page: tap(page, "key 10"), lambda page: page.mouse.click(*place(page, 180, 20))]
)
def test_a_keypad_forgets_an_entry_that_was_given_up(busy, give_up):
    page, _ = busy
    page.locator("#page").select_option("1")
    tap(page, "key 4 SetPoint", "key 7")
    give_up(page)
    tap(page, "key 4 SetPoint", "key 5", "key 5", "key 11")
    expect(variable(page, "SetPoint")).to_have_value("55")


def test_a_dialog_takes_the_keyboard_and_gives_the_focus_back(busy):
    page, display = busy
    page.locator("#page").select_option("1")
    for key, typed in [("key 5 SetPoint", "2x15"), ("key 1 Room", 'a "~\\^ {|};<`')]:
        tap(page, key)
        expect(page.get_by_role("button", name="OK")).to_be_focused()
        page.keyboard.type(typed + "9")
        page.keyboard.press("Backspace")
        page.keyboard.press("Enter")
        expect(page.get_by_role("button", name=key)).to_be_focused()
    assert (display[SET_POINT], display[ROOM]) == (215, typed)


def test_shift_keeps_the_focus_although_the_buttons_change(start):
    page, _ = start()
    page.locator("#page").select_option("1")
    tap(page, "key 1 Room", "Shift")
    expect(page.get_by_role("button", name="Q", exact=True)).to_be_attached()
    expect(page.get_by_role("button", name="Shift")).to_be_focused()


def test_a_click_focuses_a_slider_and_home_and_end_work(start):
    page, _ = start()
    page.locator("#page").select_option("1")
    expect(page.get_by_role("slider")).to_be_attached()
    page.mouse.click(*place(page, 40, 148))
    for key, value in [("End", "300"), ("Home", "50")]:
        page.keyboard.press(key)
        expect(variable(page, "SetPoint")).to_have_value(value)


def test_line_breaks_are_shown_and_survive_an_edit(busy):
    page, display = busy
    display[STATUS] = "a\r\nb\\"
    field = variable(page, "Status")
    expect(field).to_have_value(r"a\r\nb\\")
    field.fill(field.input_value() + "c")
    field.press("Enter")
    expect(field).not_to_be_focused()
    assert display[STATUS] == "a\r\nb\\c"


def test_a_clock_register_changes_the_clock_or_says_why_not(busy):
    page, display = busy
    month = topway.system.RTC_MONTH
    display.reg_write(address=month, value=1)
    field = variable(page, f"0x{month:06X}")
    field.fill("13")
    field.press("Enter")
    expect(page.locator("#variables")).to_contain_text("no valid date")
    field.fill("5")
    field.press("Enter")
    expect(field).not_to_be_focused()
    time = display.rtc_read()
    assert (time.month, time.day) == (5, 1)


def test_an_edit_that_is_too_long_and_a_stale_row(start):
    page, display = start()
    variable(page, "Status").fill("x" * 20_000)
    page.keyboard.press("Enter")
    expect(page.locator("#variables")).to_contain_text("too long")
    display.g16_write(address=0x060100, values=[1, 2, 3])
    expect(variable(page, "0x060100")).to_have_value("1, 2, 3")
    variable(page, "0x060100").fill("4, 5,6")
    page.keyboard.press("Enter")
    expect(variable(page, "0x060100")).to_have_value("4, 5, 6")
    page.get_by_role("button", name="Reboot").click()
    expect(variable(page, "0x060100")).to_have_count(0)


def test_an_edit_without_a_connection_gets_a_message(program, visit):
    with running(program, *SIM, "--project", UI) as sim:
        sim.stdout.readline()
        page = visit(sim.stdout.readline().strip())
        variable(page, "SetPoint").fill("5")
    expect(page.locator("#connection")).to_contain_text("Not connected")
    page.keyboard.press("Enter")
    expect(page.locator("#variables")).to_contain_text("Not stored")
