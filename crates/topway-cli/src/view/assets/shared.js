// What the lists share.

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const hex = (address) => `0x${address.toString(16).toUpperCase().padStart(6, "0")}`;

// Whether a text in lower case has every word of a filter. 0x80000 and VP_080000 also find 0x080000.
export function matcherFor(filter) {
  const asAddress = (word) => word.replace(/\b(?:0x|vp_)([0-9a-f]+)$/, (_, digits) => `0x${digits.padStart(6, "0")}`);
  const words = filter.toLowerCase().split(/\s+/).map((word) => [word, asAddress(word)]);
  return (text) => words.every((forms) => forms.some((form) => text.includes(form)));
}

// A line with a label of five columns, and bytes or marks. Its spaces place the marks under the bytes that are wrong.
export const detailLine = (line) =>
  element("div", { className: "bytes" }, element("b", {}, line.slice(0, 5)), element("span", {}, line.slice(6)));

// Children that stay are not touched, so that a selection and the scroll position stay too.
export function setChildren(parent, children) {
  const wanted = new Set(children);
  [...parent.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
  let next = parent.firstChild;
  for (const child of wanted) {
    if (child === next) next = child.nextSibling;
    else parent.insertBefore(child, next);
  }
}
