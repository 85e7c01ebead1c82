"""Runs the panel's scenarios under the sanitizers, and then shows that one fails if any rule is disabled."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from tools import ROOT, SANITIZED, SOURCE, SOURCES, STRICT, folder, in_parallel, require, run

RIG = ROOT / "tests/src/panel/portable.c"
SEEDS = "25"

# What is disabled: the file after `topway_panel`, its text, and what takes that text's place.
DISABLED = {
    "1: only a change is sent": ("_variables", "variable->bytes[index] != bytes[index] ||", "true ||"),
    "1: a rebuilt text is no change": ("_text", "topway_variable_equals_copy(variable) ?", "false ?"),
    "1: writes take turns": ("", "panel->written = variable;", "panel->written = NULL;"),
    "1: reads take turns": ("", "    topway_variable *variable = panel->asked;\n    do", "    topway_variable *variable = panel->asked = NULL;\n    do"),
    "2: a copy is sent": ("_variables", "    return TOPWAY_COPY(variable);", "    return variable->bytes;"),
    "2: little is sent beyond a reply": ("", "panel->unanswered >= BYTES_BEFORE_A_READ", "false"),
    "3: the marker is written": ("", "panel->task = TOPWAY_TASK_WRITE_MARKER;", "panel->task = TOPWAY_TASK_FREE;"),
    "3: a restart sends everything": ("", "send_again(panel, 0);", ""),
    "3: the page goes first": ("", "panel->written = panel->asked = NULL;", ""),
    "3: it takes two wrong markers": ("", "task == TOPWAY_TASK_CHECK_AGAIN && !is_right", "!is_right"),
    "4: the marker vouches for an edit": ("", "panel->task = TOPWAY_TASK_VOUCH;", "accept_reading(panel);"),
    "4: no reply means offline": ("", " && panel->misses < MISSES_WHEN_OFFLINE;", ";"),
    "4: the return resends": ("", "send_again(panel, TOPWAY_FLAG_EDITABLE);", ""),
    "4: a reply repeats its address": ("_receiver", "!= panel->sender.head[1 + index]", "== 0x100"),
    "4: a read is tried again": ("", "TRIES_FOR_A_VARIABLE 3u", "TRIES_FOR_A_VARIABLE 1u"),
    "5: a write is confirmed": ("_variables", "variable->state = TOPWAY_STATE_UNCONFIRMED;", ""),
    "5: an edit is read twice": ("", "panel->task = TOPWAY_TASK_READ_AGAIN;", "panel->task = TOPWAY_TASK_VOUCH;"),
    "5: both readings are equal": ("", "panel->receiver.crc == panel->first_reading_crc", "true"),
    "5: an assignment wins": ("", "if (variable->state <= TOPWAY_STATE_SETTLED)", "if (true)"),
    "5: an event is a hint": ("", "topway_panel_expect_edits(panel);", ""),
    "6: a text is read after a number": ("", "? TOPWAY_TASK_DRAIN :", "? TOPWAY_TASK_READ :"),
    "7: shown variables heal": ("", "turn++ % SWEEPS_TO_HEAL == 0", "false"),
    "7: editable ones do not": ("", "send_again(panel, TOPWAY_FLAG_EDITABLE);", "send_again(panel, 0);"),
    "7: a stalled module is freed": ("", "is_quick ? QUICK_TIMEOUT_MS :", "is_quick ? TIMEOUT_MS :"),
    "7: the line stays free": ("", "SWEEP_STRETCH 5u", "SWEEP_STRETCH 3u"),
    "8: no page is forced": ("_page", "(page->flags & TOPWAY_FLAG_PAGE_WAS_ASKED_FOR) && ", ""),
    "8: a page is given up": ("_page", "panel->page_writes++;", ""),
    "8: the same page is checked": ("_page", "panel->page.state = TOPWAY_STATE_UNCONFIRMED;", ""),
    "8: nothing unset is written": ("", "variable->state != TOPWAY_STATE_EMPTY && (variable->flags", "(variable->flags"),
    "8: a first value of 0 is taken too": ("", "is_equal = variable->state != TOPWAY_STATE_EMPTY &&", "is_equal ="),
    "9: a number is clamped": ("_number", "if (!fits)", "if (false)"),
    "9: a text is cut between characters": ("_text", "return byte > 0x80;", "return false;"),
    "a button waits for edits": ("_button", "else if (!topway_panel_has_read_edits(panel))", "else if (false)"),
    "an old press is cleared": ("_button", "button->variable.state = TOPWAY_STATE_UNSENT;", ""),
    "a rewrite follows the scrolling": ("_graph", "    if (graph->rewrite_count != 0) {", "    if (false) {"),
    "an echoed graph is no key": ("_receiver", "return TOPWAY_G16_WRITE_FIXED_LEN;", "return NO_LAYOUT;"),
    "an echoed text is no key": ("_receiver", " || code == TOPWAY_STR_WRITE_CODE", ""),
}  # fmt: skip


def scenarios() -> str:
    said = run("cargo", "test", "--workspace", "--test", "panel", "--no-run", "--message-format", "json")
    builds = [json.loads(line) for line in said.splitlines() if line.startswith("{")]
    return next(
        build["executable"] for build in builds if build.get("executable") and build["target"]["name"] == "panel"
    )


def play(program: str, library: Path, *options: str, **settings: str) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"TOPWAY_PANEL_LIBRARY": str(library)} | settings
    command = [program, "::c::", *options]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600, check=False)


def under_the_sanitizers(program: str) -> None:
    library = folder("panel") / "sanitized.so"
    run("gcc", *STRICT, *SANITIZED, "-shared", "-fPIC", f"-I{SOURCE}", RIG, *SOURCES, "-o", library)
    runtime = run("gcc", "-print-file-name=libasan.so").strip()
    done = play(program, library, LD_PRELOAD=runtime, ASAN_OPTIONS="detect_leaks=0", TOPWAY_PANEL_SEEDS=SEEDS)
    require(done.returncode == 0 and " 0 passed" not in done.stdout, done.stdout[-4000:] + done.stderr[-4000:])
    print(f"the scenarios pass under the sanitizers, with {SEEDS} seeds for each wiring")


def failures_without(program: str, rule: str) -> list[str]:
    name, text, replacement = DISABLED[rule]
    place, original = folder(f"panel/{list(DISABLED).index(rule)}"), SOURCE / f"topway_panel{name}.c"
    require(original.read_text().count(text) == 1, f"{rule}: {original.name} must have this once: {text}")
    (place / original.name).write_text(original.read_text().replace(text, replacement))
    objects = [path for path in folder("panel/objects").glob("*.o") if path.stem != original.stem]
    run("gcc", "-w", "-shared", "-fPIC", f"-I{SOURCE}", place / original.name, *objects, "-o", place / "panel.so")
    # Each rule must have a scenario of its own, so the random ones are left out.
    done = play(program, place / "panel.so", "--skip", "faults::", "--test-threads", "1")
    return re.findall(r"^test \w+::c::(\w+) \.\.\. FAILED", done.stdout, re.MULTILINE)


def main() -> None:
    program = scenarios()
    shutil.rmtree(folder("panel"))
    under_the_sanitizers(program)
    run("gcc", "-O1", "-fPIC", f"-I{SOURCE}", "-c", RIG, *SOURCES, cwd=folder("panel/objects"))
    failures = dict(zip(DISABLED, in_parallel(lambda rule: failures_without(program, rule), DISABLED), strict=True))
    for rule, failed in failures.items():
        print(f"without rule {rule}: {len(failed)} fail, such as {failed[:1]}")
    require(all(failures.values()), f"no scenario fails without: {[rule for rule in failures if not failures[rule]]}")


if __name__ == "__main__":
    main()
