// The table of variables. A field that has the focus belongs to the person, and any other shows the module's value.
// Only Enter stores a value.
import { element, matcherFor, searchable } from "./shared.js";

const HIGHLIGHT_MS = 1500;
// Added to an address for sorting, so that the module's timers and registers are listed after the user's variables.
const SYSTEM_RANK = 2 ** 32;

const hex = (address) => `0x${address.toString(16).toUpperCase().padStart(6, "0")}`;

export class Variables {
  #body = document.querySelector("#variables tbody");
  #filter = document.getElementById("variable-filter");
  #rows = new Map();
  #send;

  constructor(send) {
    this.#send = send;
    this.#filter.oninput = () => this.#applyFilter();
  }

  clear() {
    this.#rows.clear();
    this.#body.replaceChildren();
    this.#applyFilter();
  }

  nameOf(address) {
    return this.#rows.get(address)?.name ?? hex(address);
  }

  update(changes) {
    const isFirst = this.#rows.size === 0;
    for (const change of changes) {
      const row = this.#rows.get(change.address) ?? this.#add(change);
      row.value = change.value;
      if (change.value === null) {
        row.line.remove();
        this.#rows.delete(change.address);
      } else if (document.activeElement !== row.field) {
        this.#show(row);
      }
      if (!isFirst && !change.isSystem) this.#highlight(row);
    }
    this.#applyFilter();
  }

  // A refused value stays in its field, so that it can be corrected.
  finishEdit({ address, refusal, warning }) {
    const row = this.#rows.get(address);
    if (!row) return;
    if (!refusal) row.field.blur();
    row.field.setAttribute("aria-invalid", Boolean(refusal));
    row.note.textContent = refusal ?? warning ?? "";
    row.line.scrollIntoView({ block: "nearest" });
  }

  #show(row) {
    row.field.value = row.field.title = row.value ?? "";
    row.field.setAttribute("aria-invalid", false);
    row.note.textContent = "";
  }

  #highlight(row) {
    const color = getComputedStyle(document.documentElement).getPropertyValue("--changed");
    row.highlight?.cancel();
    row.highlight = row.field.animate({ backgroundColor: [color, color, "transparent"] }, HIGHLIGHT_MS);
  }

  #applyFilter() {
    const matches = matcherFor(this.#filter);
    this.#rows.forEach((row) => (row.line.hidden = !matches(row.words)));
    Object.assign(document.getElementById("no-variables"), {
      hidden: this.#body.querySelector("tr:not([hidden])") !== null,
      textContent: this.#rows.size > 0 ? "No variable matches the filter." : "A variable appears here when it is written.",
    });
  }

  #add({ address, name, constant, region, isSystem }) {
    const field = element("textarea", { rows: 1, spellcheck: false, autocomplete: "off", ariaLabel: name ?? hex(address) });
    const note = element("small", { role: "status" });
    const line = element(
      "tr",
      {},
      element("th", { scope: "row" }, name ?? "–"),
      element("td", {}, `${hex(address)} ${region}`),
      element("td", {}, field, note),
    );
    const words = searchable(`${name ?? ""} ${constant ?? ""} ${hex(address)} ${region}`);
    const row = { rank: address + (isSystem ? SYSTEM_RANK : 0), name, field, note, line, words };
    field.onblur = () => this.#show(row);
    field.onkeydown = (event) => {
      if (event.key === "Escape") field.blur();
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      const refusal = this.#send({ do: "set", address, value: field.value });
      if (refusal) this.finishEdit({ address, refusal });
    };

    const later = [...this.#rows.values()].filter((other) => other.rank > row.rank);
    const next = later.reduce((first, other) => (other.rank < first.rank ? other : first), later[0]);
    this.#body.insertBefore(line, next?.line ?? null);
    this.#rows.set(address, row);
    return row;
  }
}
