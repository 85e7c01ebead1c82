"""The view beside the editor: a project that is saved again, and finding a mistake in heavy traffic."""

import shutil

import pytest
from browser import UI, running, variable
from playwright.sync_api import expect

import topway

SET_POINT, STATUS = 0x080002, 0x000080


def test_a_saved_project_is_shown_and_a_half_saved_one_is_not(start, tmp_path):
    project = shutil.copytree(UI, tmp_path / "ui")
    names, settings = project / "thermostat.xml", project / "Resource/Pages/PG0001"
    page, display = start(project=project)
    display[SET_POINT] = 215
    display.disp_page(page=1)
    whole = settings.read_bytes()
    settings.write_bytes(whole[:100])
    names.write_text(names.read_text().replace("SetPoint", "Wanted"))
    expect(page.locator("#problems")).to_contain_text("keeps the last good project: page 1")
    expect(variable(page, "SetPoint")).to_have_value("215")

    variable(page, "Status").fill("half typ")
    settings.write_bytes(whole)
    expect(variable(page, "Wanted")).to_have_value("215")
    expect(page.locator("#problems summary")).to_have_text("Problems: 0")
    expect(variable(page, "Status")).to_have_value("half typ")
    expect(page.locator("#page")).to_have_value("1")
    expect(page.get_by_role("slider", name="Wanted")).to_be_attached()
    display[SET_POINT] = 216
    expect(page.locator("#traffic")).to_contain_text("Wanted")


def test_the_view_alone_is_a_preview(program, visit, stack):
    sim = stack.enter_context(running(program, "sim", "--project", UI, "--view"))
    page = visit(sim.stdout.readline().strip())
    print("tap key=KEY_MAIN_0", file=sim.stdin, flush=True)
    expect(page.locator("#page")).to_have_value("1")


def test_a_mistake_outlives_traffic_a_pause_a_filter_and_a_reload(start):
    page, display = start()
    lines, search = page.locator("#traffic li"), page.get_by_label("Filter the traffic")
    search.fill("refuses level")
    for _ in range(2):
        with pytest.raises(topway.NakError):
            display.raw(code=0x5F, data=b"\xff")
    expect(lines).to_have_count(2)
    expect(lines.first).to_contain_text("AA 5F FF")
    # This one finds all the traffic that follows.
    search.fill("e")
    page.get_by_role("button", name="Pause").click()
    for value in range(2200):
        display[SET_POINT] = value % 200
    expect(page.locator("#dropped")).to_be_visible()
    page.get_by_role("button", name="Pause").click()
    search.fill("255")
    expect(lines.first).to_contain_text("level 255")
    for wanted in ["host n16_write", "0x80002", "VP_080002", "080002"]:
        search.fill("0x000080")
        expect(lines).to_have_count(0)
        search.fill(wanted)
        expect(lines.nth(950)).to_contain_text("n16_write")

    page.reload()
    expect(page.locator("#problems summary")).to_have_text("Problems: 1")
    expect(page.locator("#problems li")).to_contain_text("2 ×")


def test_a_problem_can_be_selected_while_it_repeats_and_can_be_cleared(start):
    page, display = start()
    page.locator("#problems summary").click()
    display[0x080100] = 1
    page.locator("#problems li span").select_text()
    display[0x080100] = 1
    expect(page.locator("#problems li")).to_contain_text("2 ×")
    assert "0x080100" in page.evaluate("getSelection().toString()")
    page.get_by_role("button", name="Clear the problems").click()
    expect(page.locator("#problems summary")).to_have_text("Problems: 0")


def test_the_variables_filter_finds_names_addresses_and_values(start):
    page, display = start()
    display[STATUS] = "Idle"
    for wanted, name in [("idle", "Status"), ("0x000080", "Status"), ("0x80002", "SetPoint"), ("VP_ROOM", "Room")]:
        page.get_by_label("Filter the variables").fill(wanted)
        expect(page.locator("#variables tbody th")).to_have_text([name])


def test_traffic_shows_text_in_the_modules_code_page(start):
    page, display = start()
    display[STATUS] = b"18\xf8C"
    expect(page.locator("#traffic")).to_contain_text("18°C")
