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

    settings.write_bytes(whole)
    expect(variable(page, "Wanted")).to_have_value("215")
    expect(page.locator("#page")).to_have_value("1")
    expect(page.get_by_role("slider", name="Wanted")).to_be_attached()
    display[SET_POINT] = 216
    expect(page.locator("#traffic")).to_contain_text("Wanted")


def test_the_view_alone_is_a_preview(program, visit, stack):
    sim = stack.enter_context(running(program, "sim", "--project", UI, "--view", "127.0.0.1:0"))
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
    page.get_by_role("button", name="Pause").click()
    for value in range(1200):
        display[SET_POINT] = value % 300
    expect(page.locator("#dropped")).to_be_visible()
    page.get_by_role("button", name="Pause").click()
    search.fill("255")
    expect(lines.first).to_contain_text("level 255")
    for wanted in ["host n16_write", "0x80002", "VP_080002"]:
        search.fill(wanted)
        expect(lines.nth(950)).to_contain_text("n16_write")

    page.reload()
    expect(page.locator("#problems summary")).to_have_text("Problems: 1")
    expect(page.locator("#problems li")).to_contain_text("2 ×")


def test_traffic_shows_text_in_the_modules_code_page(start):
    page, display = start()
    display[STATUS] = b"18\xf8C"
    expect(page.locator("#traffic")).to_contain_text("18°C")
