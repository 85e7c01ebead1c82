// The table of variables. A field that is being edited belongs to the person, and any other shows the module's value.
// Only Enter stores a value.
import { element, hex, matcherFor, setChildren } from "./shared.js";

const HIGHLIGHT_MS = 1500;

export class Variables {
  #body = document.querySelector("#variables tbody");
  #filter = document.getElementById("variable-filter");
  #rows = new Map();
  // Not the same as `document.activeElement`, which stays set while another window has the keyboard.
  #edited = null;
  #send;

  constructor(send) {
    this.#send = send;
    this.#filter.oninput = () => this.#draw();
  }

  clear() {
    this.#rows.clear();
    this.#draw();
  }

  nameOf(address) {
    return this.#rows.get(address)?.name ?? hex(address);
  }

  update(changes) {
    const isFirst = this.#rows.size === 0;
    for (const change of changes) {
      const row = Object.assign(this.#rows.get(change.address) ?? this.#rowFor(change), change);
      if (row.value === null) this.#rows.delete(row.address);
      else this.#rows.set(row.address, row);
      row.title.textContent = row.name ?? "–";
      row.field.ariaLabel = this.nameOf(row.address);
      if (row !== this.#edited) this.#show(row);
      if (!isFirst && !row.isSystem) this.#highlight(row);
    }
    this.#draw();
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

  // The module's timers and registers are listed after the user's variables.
  #draw() {
    const matches = matcherFor(this.#filter.value);
    const wordsOf = (row) => [row.name, row.constant, hex(row.address), row.region, row.value].join(" ").toLowerCase();
    const rows = [...this.#rows.values()].filter((row) => row === this.#edited || matches(wordsOf(row)));
    rows.sort((one, other) => one.isSystem - other.isSystem || one.address - other.address);
    setChildren(this.#body, rows.map((row) => row.line));
    Object.assign(document.getElementById("no-variables"), {
      hidden: rows.length > 0,
      textContent: this.#rows.size > 0 ? "No variable matches the filter." : "A variable appears here when it is written.",
    });
  }

  #rowFor({ address, region }) {
    const title = element("th", { scope: "row" });
    const field = element("textarea", { rows: 1, spellcheck: false, autocomplete: "off" });
    const note = element("small", { role: "status" });
    const line = element("tr", {}, title, element("td", {}, `${hex(address)} ${region}`), element("td", {}, field, note));
    const row = { title, field, note, line };
    field.onfocus = () => (this.#edited = row);
    field.onblur = () => {
      this.#edited = null;
      this.#show(row);
    };
    field.onkeydown = (event) => {
      if (event.isComposing) return;
      if (event.key === "Escape") field.blur();
      if (event.key !== "Enter") return;
      event.preventDefault();
      const refusal = this.#send({ do: "set", address, value: field.value });
      if (refusal) this.finishEdit({ address, refusal });
    };
    return row;
  }
}
