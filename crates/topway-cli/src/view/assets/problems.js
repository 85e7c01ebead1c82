// The list of problems. The module keeps it, so it is the same in every tab and after a reload.
import { bytesLine, element } from "./shared.js";

export function showProblems(problems) {
  const box = document.getElementById("problems");
  box.classList.toggle("any", problems.length > 0);
  box.querySelector("summary").textContent = `Problems: ${problems.length}`;
  const itemFor = ({ cause, details, count }) => {
    const line = element("div", {}, element("b", {}, `${count} ×`), element("span", {}, `The module ${cause}`));
    return element("li", {}, line, ...details.map(bytesLine));
  };
  box.querySelector("ol").replaceChildren(...problems.map(itemFor));
}
