// The module's log. An entry is a line, with any lines of bytes after it.
import { bytesLine, element, matcherFor, searchable } from "./shared.js";

// For each group: acks, what a filter has found, and the rest. So neither of the others can push a match out.
const MAX_ENTRIES = 1000;

function kindOf(line) {
  if (/^module +ack$/.test(line)) return "module ack";
  if (/^# the module (refuses|ignores|lost)|^module +nak/.test(line)) return "refusal";
  if (/^# the module (warns|does not|shows nothing|cuts off|keeps)/.test(line)) return "warning";
  return line.startsWith("#") ? "remark" : line.split(" ", 1)[0];
}

function entryFor(line) {
  const [, sender, text, names = ""] = /^(\S*) *(.*?)((?<= {2})# [^"]*)?$/s.exec(line);
  const parts = [element("b", {}, sender === "#" ? "" : sender), element("span", {}, text, element("i", {}, names))];
  const item = element("li", { className: kindOf(line) }, element("div", {}, ...parts));
  return { item, text: searchable(line), group: item.classList.contains("ack") ? "acks" : "rest" };
}

export class Traffic {
  #list = document.querySelector("#traffic ol");
  #filter = document.getElementById("traffic-filter");
  #acks = document.getElementById("show-acks");
  #entries = [];
  #dropped = 0;
  // While it is paused, it shows this copy of the entries.
  #paused = null;

  constructor() {
    this.#filter.oninput = this.#acks.onchange = () => this.#draw();
    document.getElementById("clear").onclick = () => this.clear();
    const pause = document.getElementById("pause");
    pause.onclick = () => {
      this.#paused = this.#paused ? null : [...this.#entries];
      pause.setAttribute("aria-pressed", Boolean(this.#paused));
      this.#draw();
    };
  }

  clear() {
    this.#entries = [];
    this.#dropped = 0;
    this.#paused &&= [];
    this.#draw();
  }

  add({ lines, dropped }) {
    this.#dropped += dropped;
    for (const line of lines) {
      const last = this.#entries.at(-1);
      if (!/^# (right| {5}) /.test(line)) {
        this.#entries.push(entryFor(line));
      } else if (last) {
        last.item.append(bytesLine(line));
        last.text += searchable(line);
      }
    }
    this.#trim();
    this.#draw();
  }

  #trim() {
    const matches = matcherFor(this.#filter);
    const counts = { acks: 0, found: 0, rest: 0 };
    const keeps = (entry) => {
      if (entry.group === "rest" && this.#filter.value.trim() && matches(entry.text)) entry.group = "found";
      const hasRoom = ++counts[entry.group] <= MAX_ENTRIES;
      if (!hasRoom && entry.group !== "acks") this.#dropped++;
      return hasRoom;
    };
    this.#entries = this.#entries.reverse().filter(keeps).reverse();
  }

  // Items that stay are not touched, so that a selection and the scroll position stay too.
  #draw() {
    const box = this.#list.parentElement;
    const wasAtTheEnd = box.scrollHeight - box.scrollTop - box.clientHeight < 20;
    const matches = matcherFor(this.#filter);
    const entries = this.#paused ?? this.#entries;
    const isShown = (entry) => matches(entry.text) && (this.#acks.checked || entry.group !== "acks");
    const items = new Set(entries.filter(isShown).map((entry) => entry.item));
    [...this.#list.children].filter((item) => !items.has(item)).forEach((item) => item.remove());
    let next = this.#list.firstChild;
    for (const item of items) {
      if (item === next) next = item.nextSibling;
      else this.#list.insertBefore(item, next);
    }
    Object.assign(document.getElementById("no-traffic"), {
      hidden: items.size > 0,
      textContent: entries.length > 0 ? "No message matches the filter." : "No message yet.",
    });
    Object.assign(document.getElementById("dropped"), {
      hidden: this.#dropped === 0,
      textContent: `Older lines that were dropped: ${this.#dropped}`,
    });
    if (wasAtTheEnd) box.scrollTop = box.scrollHeight;
  }
}
