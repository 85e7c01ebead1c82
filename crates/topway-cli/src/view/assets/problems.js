// The list of problems. The module keeps it, so it is the same in every tab and after a reload.
import { detailLine, element, setChildren } from "./shared.js";

const box = document.getElementById("problems");
// By their text, so that an item can be selected and copied while its count rises.
let items = new Map();

export function showProblems(problems) {
  const itemFor = ({ cause, details, count }) => {
    const text = [cause, ...details].join("\n");
    const line = element("div", {}, element("b", {}), element("span", {}, cause));
    const item = items.get(text) ?? element("li", {}, line, ...details.map(detailLine));
    item.querySelector("b").textContent = `${count} ×`;
    return [text, item];
  };
  items = new Map(problems.map(itemFor));
  setChildren(box.querySelector("ol"), items.values());
  box.classList.toggle("any", problems.length > 0);
  box.querySelector("output").value = problems.length;
}
