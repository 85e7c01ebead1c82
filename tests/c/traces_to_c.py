"""Prints the link's traces as the tables of traces.h."""

from pathlib import Path
from typing import Any

from vectors_to_c import ROOT, argument, byte_array, parameters

STATUSES = {
    "ok": "TOPWAY_OK",
    "nak": "TOPWAY_ERROR_NAK",
    "timeout": "TOPWAY_ERROR_TIMEOUT",
    "too_large": "TOPWAY_ERROR_CAPACITY",
    "port": "TOPWAY_ERROR_PORT",
}


def pairs(words: list[str]) -> dict[str, Any]:
    def value(key: str, text: str) -> int | str:
        return text if key in ("data", "text") or text[0].isalpha() else int(text, 0)

    return {key: value(key, text) for key, text in (word.split("=") for word in words)}


def constant(key: str, value: int | str) -> str:
    return f"TOPWAY_{key}_{value}".upper() if isinstance(value, str) else str(value)


def call(name: str, fields: dict[str, Any]) -> str:
    if name == "wait_for_boot":
        return f"return topway_start_wait_for_boot(link, {fields['timeout_ms']});"
    if name == "settle":
        return "return topway_start_settle(link);"
    arguments = [
        argument(c_type, key, fields) for c_type, key in parameters(f"topway_encode_{name.removesuffix('_query')}")
    ]
    return f"return topway_start_{name}({', '.join(['link', *arguments])});"


def stats(wanted: dict[str, Any]) -> str:
    differs = " || ".join(f"stats.{key} != {constant(key, value)}" for key, value in wanted.items())
    return f"topway_link_stats stats; return topway_link_get_stats(link, &stats) || {differs};"


def row(function: str, number: int, text: str) -> str:
    """A line of the table. The function that it needs, if any, is printed."""
    ms, verb, *words = text.split()
    value, run = "0", "NULL"
    if verb in ("call", "stats"):
        body = call(words[0], pairs(words[1:])) if verb == "call" else stats(pairs(words))
        print(f"static topway_status {function}(topway_link *link) {{ {body} }}")
        run, words = function, []
    elif verb in ("done", "baud"):
        value, words = STATUSES.get(words[0], words[0]), words[1:]
    return f"{{{ms}, {number}, {verb.upper()}, {value}, {byte_array(bytes.fromhex(''.join(words)))}, {run}}}"


def traces_in(path: Path) -> list[list[tuple[int, str]]]:
    """The numbered lines of each trace, from its settings on."""
    traces: list[list[tuple[int, str]]] = []
    for number, text in enumerate(path.read_text().splitlines(), 1):
        if text.startswith("trace "):
            traces.append([])
        elif text and not text.startswith("#"):
            traces[-1].append((number, text))
    return traces


def main() -> None:
    print('#include "traces.h"\n')
    entries = []
    for path in sorted((ROOT / "tests/vectors/link").glob("*.trace")):
        for (first, settings_line), *lines in traces_in(path):
            name, settings = f"{path.stem}_{first}", pairs(settings_line.split()[1:])
            last_number, last_text = lines[-1]
            lines.append((last_number, f"{last_text.split()[0]} end"))
            rows = [row(f"{name}_{number}", number, text) for number, text in lines]
            print(f"static const struct trace_line {name}[] = {{", *(f"    {it}," for it in rows), "};\n", sep="\n")
            buffer = settings.pop("buffer", "TOPWAY_MAX_EVENT_LEN")
            echo = constant("echo", settings.pop("echo", "auto"))
            config = ", ".join(f".{key} = {constant(key, value)}" for key, value in settings.items())
            entries.append(f'    {{"{path.name}", {{{config}}}, {echo}, {buffer}, {name}}},')
    print("const struct trace traces[] = {", *entries, "    {NULL, {0}, 0, 0, NULL},", "};", sep="\n")


if __name__ == "__main__":
    main()
