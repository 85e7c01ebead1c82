// The module's log. An entry is a line, with any lines of bytes after it.
import { detailLine, element, matcherFor, setChildren } from "./shared.js";

// It keeps this many of the latest entries, as many acks, and as many older entries that filters have found.
const MAX_ENTRIES = 1000;

function kindOf(line) {
  if (/^module +ack$/.test(line)) return "module ack";
  if (/^# the module (refuses|ignores|lost)|^module +nak/.test(line)) return "refusal";
  if (/^# the module (goes|loads|reboots)/.test(line)) return "remark";
  return line.startsWith("#") ? "warning" : line.split(" ", 1)[0];
}

function entryFor(line) {
  const [, sender, text, names = ""] = /^(\S*) *(.*?)((?<= {2})# [^"]*)?$/s.exec(line);
  const parts = [element("b", {}, sender === "#" ? "" : sender), element("span", {}, text, element("i", {}, names))];
  const item = element("li", { className: kindOf(line) }, element("div", {}, ...parts));
  return { item, text: line.toLowerCase(), isAck: item.classList.contains("ack"), foundBy: "" };
}

export class Traffic {
  #list = document.querySelector("#traffic ol");
  #filter = document.getElementById("traffic-filter");
  #acks = document.getElementById("show-acks");
  #entries = [];
  // During a pause, what was there before it. Only these are shown, and none of them is dropped.
  #held = null;
  #dropped = 0;

  constructor() {
    this.#filter.oninput = this.#acks.onchange = () => this.#update();
    document.getElementById("clear").onclick = () => this.clear();
    const pause = document.getElementById("pause");
    pause.onclick = () => {
      [this.#held, this.#entries] = this.#held ? [null, this.#held.concat(this.#entries)] : [this.#entries, []];
      pause.setAttribute("aria-pressed", Boolean(this.#held));
      this.#update();
    };
  }

  clear() {
    this.#entries = [];
    this.#held &&= [];
    this.#dropped = 0;
    this.#update();
  }

  add({ lines, dropped }) {
    this.#dropped += dropped;
    for (const line of lines) {
      const last = this.#entries.at(-1);
      if (!line.startsWith("#") || line.startsWith("# the module")) {
        this.#entries.push(entryFor(line));
      } else if (last) {
        last.item.append(detailLine(line.slice(2)));
        last.text += line.toLowerCase();
      }
    }
    this.#update();
  }

  #update() {
    const filter = this.#filter.value.trim();
    const matches = matcherFor(filter);
    // The longest filter counts, because the shorter ones were only steps in typing it.
    for (const entry of this.#entries.concat(this.#held ?? [])) {
      if (filter.length > entry.foundBy.length && !entry.isAck && matches(entry.text)) entry.foundBy = filter;
    }
    this.#trim();
    this.#draw(this.#held ?? this.#entries, (entry) => matches(entry.text) && (this.#acks.checked || !entry.isAck));
  }

  // Each filter has an equal share, so one that finds much cannot push out what another has found.
  #trim() {
    const filters = new Set(this.#entries.map((entry) => entry.foundBy).filter(Boolean));
    const counts = new Map();
    const fits = (group, room) => counts.set(group, (counts.get(group) ?? 0) + 1).get(group) <= room;
    const keeps = ({ isAck, foundBy }) => {
      const isKept = fits(isAck, MAX_ENTRIES) || (foundBy && fits(foundBy, MAX_ENTRIES / filters.size));
      if (!isKept && !isAck) this.#dropped++;
      return isKept;
    };
    this.#entries = this.#entries.reverse().filter(keeps).reverse();
  }

  #draw(entries, isShown) {
    const box = this.#list.parentElement;
    const wasAtTheEnd = box.scrollHeight - box.scrollTop - box.clientHeight < 20;
    setChildren(this.#list, entries.filter(isShown).map((entry) => entry.item));
    Object.assign(document.getElementById("no-traffic"), {
      hidden: this.#list.hasChildNodes(),
      textContent: entries.length > 0 ? "No message matches the filter." : "No message yet.",
    });
    Object.assign(document.getElementById("dropped"), {
      hidden: this.#dropped === 0,
      textContent: `Lines that were dropped: ${this.#dropped}`,
    });
    if (wasAtTheEnd) box.scrollTop = box.scrollHeight;
  }
}
