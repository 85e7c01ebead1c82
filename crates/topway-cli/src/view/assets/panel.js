// The display: its pixels, the finger, and an outline over each element. The outline of a key is a button, which is
// how the keyboard reaches it.

const ROW_HEADER_BYTES = 4;
// In hundredths of a slider's range.
const SLIDER_STEPS = {
  ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 10, PageDown: -10, Home: -100, End: 100,
};

export class Panel {
  #frame = document.getElementById("panel");
  #canvas = this.#frame.querySelector("canvas");
  #outlines = document.getElementById("outlines");
  #pointer = null;
  // While a dialog is open: the name of the control that had the focus before it, or "".
  #opener = null;
  #send;
  #nameOf;

  constructor(send, nameOf) {
    this.#send = send;
    this.#nameOf = nameOf;
    const toggle = document.getElementById("show-outlines");
    toggle.onchange = () => this.#outlines.classList.toggle("shown", toggle.checked);
    toggle.onchange();

    // The module tracks only one finger.
    this.#frame.onpointerdown = (event) => {
      if (this.#pointer !== null || event.button !== 0) return;
      this.#pointer = event.pointerId;
      this.#frame.setPointerCapture(event.pointerId);
      send({ do: "press", ...this.#placeOf(event) });
    };
    this.#frame.onpointermove = (event) => {
      if (event.pointerId === this.#pointer) send({ do: "drag", ...this.#placeOf(event) });
    };
    this.#frame.onpointerup = this.#frame.onpointercancel = (event) => {
      if (event.pointerId !== this.#pointer) return;
      this.#pointer = null;
      send({ do: event.type === "pointerup" ? "release" : "cancel" });
      const isUnder = (box) => {
        const { left, right, top, bottom } = box.getBoundingClientRect();
        return left <= event.clientX && event.clientX < right && top <= event.clientY && event.clientY < bottom;
      };
      [...this.#outlines.querySelectorAll("[role=slider]")].find(isUnder)?.focus();
    };

    document.addEventListener("keydown", (event) => {
      const { key, target } = event;
      const isShortcut = (event.ctrlKey && !event.altKey) || event.metaKey;
      const isForDialog = key.length === 1 || key === "Escape" || key === "Backspace" || (key === "Enter" && !target.matches("button"));
      if (this.#opener === null || !isForDialog || isShortcut || target.matches("input, textarea, select, summary")) return;
      event.preventDefault();
      send({ do: "type", key });
    });
  }

  #placeOf({ clientX, clientY }) {
    const box = this.#canvas.getBoundingClientRect();
    const pixel = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    return {
      x: pixel((clientX - box.left) / box.width, this.#canvas.width),
      y: pixel((clientY - box.top) / box.height, this.#canvas.height),
    };
  }

  resize(width, height) {
    // Setting a size also erases the picture.
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#frame.style.setProperty("--shape", width / height);
  }

  drawRows(message) {
    const pixels = new ImageData(new Uint8ClampedArray(message, ROW_HEADER_BYTES), this.#canvas.width);
    this.#canvas.getContext("2d").putImageData(pixels, 0, new DataView(message).getUint32(0, true));
  }

  save(name) {
    this.#canvas.toBlob((png) => {
      const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(png), download: name });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 10000);
    });
  }

  setOutlines(outlines) {
    const hasDialog = outlines.some((outline) => outline.caption);
    const focused = this.#outlines.querySelector(":focus")?.dataset.name ?? "";
    this.#outlines.replaceChildren(...outlines.map((outline) => this.#boxFor(outline)));
    // Keep the keyboard focus on the panel. A dialog takes it to its last button, OK, and then gives it back.
    const wanted = hasDialog ? focused : this.#opener || focused;
    this.#opener = hasDialog ? (this.#opener ?? focused) : null;
    const controls = [...this.#outlines.querySelectorAll("button:enabled, [role=slider]")];
    if (focused) (controls.find((box) => box.dataset.name === wanted) ?? controls.at(hasDialog ? -1 : 0))?.focus();
  }

  #boxFor({ rect: [x, y, width, height], type, id, address, caption, isEnabled }) {
    const isKey = type === "touch_key";
    const box = document.createElement(isKey || caption ? "button" : "div");
    const across = (pixels) => `${(100 * pixels) / this.#canvas.width}%`;
    const down = (pixels) => `${(100 * pixels) / this.#canvas.height}%`;
    Object.assign(box.style, { left: across(x), top: down(y), width: across(width), height: down(height) });
    box.dataset.name = caption ?? `${type} ${id}`;
    box.classList.toggle("disabled", !isEnabled);
    box.disabled = !isEnabled;
    box.classList.toggle("at-the-top", y < this.#canvas.height / 25);

    const variable = Number.isInteger(address) ? this.#nameOf(address) : "";
    const label = isKey ? `key ${id} ${variable}`.trim() : variable || (type === "unknown" ? "unknown" : "");
    const optional = (text) => Object.assign(document.createElement("i"), { textContent: text });
    const parts = isKey ? [optional("key "), id, optional(` ${variable}`.trimEnd())] : [label];
    if (label) box.appendChild(document.createElement("span")).append(...parts);
    if (isKey || caption) {
      box.setAttribute("aria-label", caption ?? label);
      const middle = { x: x + Math.floor(width / 2), y: y + Math.floor(height / 2) };
      box.onclick = () => this.#send(isKey && id < 256 ? { do: "tap_key", id } : { do: "tap", ...middle });
    }
    if (type === "ring_slider" && isEnabled) {
      Object.assign(box, { tabIndex: 0, role: "slider", ariaLabel: label });
      box.onkeydown = (event) => {
        if (!(event.key in SLIDER_STEPS)) return;
        event.preventDefault();
        this.#send({ do: "nudge", id, steps: SLIDER_STEPS[event.key] });
      };
    }
    return box;
  }
}
