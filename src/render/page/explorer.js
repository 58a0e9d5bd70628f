// The page as a whole: the source, and a tab for each stage.

import { byId, make, onKeys } from "./dom.js";
import { Link } from "./link.js";
import { Source } from "./source.js";
import { UNREACHED, stagesAt, viewOf } from "./stages.js";

/** @import { Data, View } from "./data.js" */

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const STAGES = stagesAt(data.level).map((stage) => ({ ...stage, tab: make("button", "", stage.title) }));

const source = new Source(data);
const link = new Link(source, byId("status"));
/** @type {Map<string, View>} Each is built when it is first opened. */
const views = new Map();
let opened = 0;

/** @param {number} index */
function openStage(index) {
  opened = (index + STAGES.length) % STAGES.length;
  const { id, title, about, tab } = STAGES[opened];
  const hadFocus = document.activeElement?.closest("#tabs, #stage");
  for (const stage of STAGES) {
    stage.tab.ariaSelected = String(stage.id === id);
    stage.tab.tabIndex = stage.id === id ? 0 : -1;
  }
  const failure = data.stages.ir ? "This page was made by a letc that was built without LLVM." : UNREACHED;
  const view = views.get(id) ?? viewOf({ id, title }, data.stages[id] ?? { failure }, link);
  views.set(id, view);
  byId("about").textContent = about;
  byId("stage").setAttribute("aria-labelledby", tab.id);
  byId("stage").replaceChildren(view.element);
  link.open(view);
  tab.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (hadFocus) tab.focus();
  history.replaceState(null, "", `#${id}`);
}

function addTabs() {
  STAGES.forEach(({ id, tab }, index) => {
    Object.assign(tab, { id: `tab-${id}`, role: "tab", onclick: () => openStage(index) });
    tab.classList.toggle("unreached", !data.stages[id]);
    byId("tabs").append(tab);
  });
  const [previous, next] = [() => openStage(opened - 1), () => openStage(opened + 1)];
  onKeys(byId("tabs"), { ArrowLeft: previous, ArrowRight: next, Home: () => openStage(0), End: () => openStage(-1) });
  onKeys(document.body, { "[": previous, "]": next, Escape: () => link.clear() });
}

function addDiagnostics() {
  for (const diagnostic of data.diagnostics) {
    const [heading, ...rest] = diagnostic.text.split("\n");
    const button = make("button", diagnostic.isError ? "failed" : "", make("b", "", heading), `\n${rest.join("\n")}`);
    button.addEventListener("click", () => {
      link.pointerFor(true).choose(diagnostic);
      source.reveal(diagnostic);
    });
    byId("diagnostics").append(button);
    byId("diagnostics").hidden = false;
  }
}

source.listen(link.pointerFor(true));
byId("source").append(source.list.element);
addTabs();
addDiagnostics();
openStage(Math.max(0, STAGES.findIndex(({ id }) => location.hash === `#${id}`)));
