"""Fixtures that start the view. The `topway` package must be installed."""

from contextlib import ExitStack

import pytest
from browser import SIM, UI, build, chromium, running
from playwright.sync_api import expect

import topway

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def program():
    return build("dev")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack


@pytest.fixture
def visit(browser, stack):
    problems = []

    def visit(url, **options):
        page = stack.enter_context(browser.new_context(**options)).new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda request: request.url.startswith(url) or problems.append(request.url))
        page.goto(url)
        expect(page.locator("#connection")).to_have_text("Connected")
        return page

    yield visit
    assert problems == []


@pytest.fixture
def start(program, visit, stack):
    def start(project=UI, **options):
        sim = stack.enter_context(
            running(program, *SIM, "--boot-time", 100, *(["--project", project] if project else []))
        )
        port, url = sim.stdout.readline().strip(), sim.stdout.readline().strip()
        page = visit(url, **options)
        if project:
            expect(page.get_by_role("button", name="key 1")).to_be_attached()
        return page, stack.enter_context(topway.Display(port, timeout=30))

    return start
