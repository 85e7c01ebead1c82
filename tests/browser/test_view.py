"""The view in headless Chromium, with a host program on the other side."""

import shutil

import pytest
from browser import UI, place, running, variable
from playwright.sync_api import expect

import topway

SET_POINT, STATUS = 0x080002, 0x000080
PIXELS = "document.querySelector('canvas').toDataURL()"


def test_a_write_changes_the_pixels_and_a_reload_picks_them_up(start, tmp_path):
    page, display = start()
    # The clock is a part of the pixels, and a date that does not exist stands still.
    display.raw(code=0x9C, data=bytes([30, 2, 31, 0, 0, 0]))
    expect(page.locator("#traffic")).to_contain_text("rtc_set")
    before = page.evaluate(PIXELS)
    display[SET_POINT] = 215
    expect(variable(page, "SetPoint")).to_have_value("215")
    after = page.evaluate(PIXELS)
    assert after != before

    page.reload()
    expect(variable(page, "SetPoint")).to_have_value("215")
    assert page.evaluate(PIXELS) == after

    with page.expect_download() as download:
        page.get_by_role("button", name="Save screenshot").click()
    download.value.save_as(tmp_path / "saved.png")
    screen = topway.Screen(UI)
    screen[SET_POINT] = 215
    screen.screenshot().compare(tmp_path / "saved.png")


def test_a_click_a_finger_and_the_keyboard_each_reach_the_host(start):
    page, display = start(has_touch=True, viewport={"width": 700, "height": 900})
    page.mouse.click(*place(page, 406, 56))
    assert display.next_event(30) == topway.event.KeyDown(page=0, key=1)
    page.touchscreen.tap(*place(page, 294, 128))
    assert display.next_event(30) == topway.event.KeyDown(page=0, key=2)
    page.get_by_role("button", name="Reboot").focus()
    for key in ["Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    assert display.next_event(30) == topway.event.KeyDown(page=0, key=1)
    assert display.next_event(0.2) is None


def test_the_page_picker_outlines_a_slider_and_reboot(start):
    page, display = start()
    page.get_by_label("Outlines").check()
    expect(page.locator("#outlines").get_by_text("Humidity")).to_be_visible()
    page.locator("#page").select_option("1")
    expect(page.get_by_role("button", name="key 1 Room")).to_be_visible()
    page.mouse.move(*place(page, 40, 148))
    page.mouse.down()
    page.mouse.move(*place(page, 116, 70))
    page.mouse.up()
    expect(variable(page, "SetPoint")).to_have_value("175")
    assert (display.read_pg_id(), display[SET_POINT]) == (1, 175)
    page.get_by_role("slider", name="SetPoint").press("ArrowUp")
    expect(variable(page, "SetPoint")).to_have_value("177")

    page.get_by_role("button", name="Reboot").click()
    expect(page.locator("#page")).to_have_value("0")
    expect(variable(page, "SetPoint")).to_have_value("0")


def test_a_variable_is_edited_and_a_wrong_value_is_explained(start):
    page, display = start()
    field = variable(page, "SetPoint")
    field.fill("70000")
    field.press("Enter")
    expect(page.locator("#variables")).to_contain_text("70000")
    expect(field).to_have_attribute("aria-invalid", "true")
    field.fill("-5")
    field.press("Enter")
    expect(field).to_have_attribute("aria-invalid", "false")
    assert (display[SET_POINT], display.next_event(0)) == (-5, None)


def test_without_a_project_it_shows_variables_and_traffic(start):
    page, display = start(project=None)
    traffic = page.locator("#traffic li")
    expect(page.locator("#stage")).to_be_hidden()
    with pytest.raises(topway.NakError):
        display.raw(code=0x5F, data=b"\xff")
    expect(page.locator("#traffic .refusal").first).to_contain_text("level 255")

    page.get_by_label("Filter the traffic").fill("N16_WRITE")
    page.get_by_role("button", name="Pause").click()
    display[SET_POINT] = 7
    expect(variable(page, "0x080002")).to_have_value("7")
    expect(traffic).to_have_count(0)
    page.get_by_role("button", name="Pause").click()
    expect(traffic).to_have_text(["hostn16_write address=0x080002 value=7"])


def test_names_and_module_text_stay_text(start, tmp_path):
    markup = "<img src=x>"
    names = shutil.copytree(UI, tmp_path / "ui") / "thermostat.xml"
    escaped = markup.replace("<", "&lt;")
    names.write_text(
        names.read_text().replace("thermostat", escaped).replace("Main", escaped).replace("Status", escaped)
    )
    page, display = start(project=names)
    page.get_by_label("Outlines").check()
    display[STATUS] = markup
    expect(variable(page, markup)).to_have_value(markup)
    for part in ["#project", "#page", "#outlines", "#variables", "#traffic"]:
        expect(page.locator(part)).to_contain_text(markup)
    expect(page.locator("img")).to_have_count(1)


def test_the_demo_needs_no_files_and_answers_its_keys(program, visit, stack, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = visit(stack.enter_context(running(program, "demo")).stdout.readline().strip())
    expect(variable(page, "SetPoint")).to_have_value("220")
    expect(variable(page, "(panel's marker)")).to_be_attached()
    page.get_by_role("button", name="key 1").press("Enter")
    expect(variable(page, "SetPoint")).to_have_value("225")
    page.get_by_role("button", name="Reboot").click()
    expect(variable(page, "SetPoint")).to_have_value("0")
    expect(variable(page, "SetPoint")).to_have_value("225")
