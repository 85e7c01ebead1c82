// The connection, and the controls around its parts. Text from the module or the project only ever goes
// into `textContent`, `value` or an attribute, so it is never read as HTML.
import { Panel } from "./panel.js";
import { showProblems } from "./problems.js";
import { Traffic } from "./traffic.js";
import { Variables } from "./variables.js";

const RETRY_MS = 1000;
const PROBLEM_MS = 6000;
// The server closes the socket at 16 kB.
const MAX_REQUEST_BYTES = 16000;

const byId = (id) => document.getElementById(id);
let socket;
let problemTimer;
let shownPage = 0;

// Returns why the request was not sent, if it was not.
function send(request) {
  const text = JSON.stringify(request);
  if (socket.readyState !== WebSocket.OPEN) return "Not stored: the page is not connected to topway.";
  if (new Blob([text]).size > MAX_REQUEST_BYTES) return "Not stored: the value is too long.";
  socket.send(text);
}

const variables = new Variables(send);
const panel = new Panel(send, (address) => variables.nameOf(address));
const traffic = new Traffic();

function showProblem(text) {
  Object.assign(byId("problem"), { textContent: text, hidden: false });
  clearTimeout(problemTimer);
  problemTimer = setTimeout(() => (byId("problem").hidden = true), PROBLEM_MS);
}

function start({ name, size, pages }) {
  document.title = name ? `${name} · topway` : "topway";
  byId("project").textContent = size ? `${name} · ${size.join(" × ")}` : name;
  document.body.classList.toggle("without-picture", !size);
  byId("no-picture").hidden = Boolean(size);
  byId("page").replaceChildren(...pages.map(({ id, name }) => new Option(`${id} ${name ?? ""}`, id)));
  if (size) panel.resize(...size);
}

function receive(data) {
  if (data instanceof ArrayBuffer) return panel.drawRows(data);
  const { project, update, variables: edited, edit, problem } = JSON.parse(data);
  if (project) start(project);
  if (edited) variables.update(edited);
  if (edit) variables.finishEdit(edit);
  if (problem) showProblem(problem);
  if (update) {
    if (update.variables) variables.update(update.variables);
    byId("more-variables").hidden = !update.hasMoreVariables;
    if (update.traffic) traffic.add(update.traffic);
    if (update.problems) showProblems(update.problems);
    if (update.outlines) {
      byId("page").value = shownPage = update.page;
      panel.setOutlines(update.outlines);
    }
    send({ do: "next" });
  }
}

function showConnection(isUp) {
  document.body.classList.toggle("connected", isUp);
  byId("connection").textContent = isUp ? "Connected" : "Not connected. Trying again";
}

function connect() {
  socket = new WebSocket(`ws://${location.host}/socket`);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    showConnection(true);
    variables.clear();
    traffic.clear();
    showProblems([]);
  };
  socket.onmessage = (event) => receive(event.data);
  socket.onclose = () => {
    showConnection(false);
    setTimeout(connect, RETRY_MS);
  };
}

byId("page").onchange = (event) => send({ do: "show_page", page: Number(event.target.value) });
byId("clear-problems").onclick = () => send({ do: "clear_problems" });
byId("reboot").onclick = () => send({ do: "reboot" });
byId("save").onclick = () => panel.save(`PG${String(shownPage).padStart(4, "0")}.png`);
connect();
