// The playground: four tabs around one letc.

import { attributesTab } from "./attributes";
import { automataTab } from "./automata/tab";
import { Engine } from "./engine";
import { byId } from "./explorer";
import { grammarsTab } from "./grammars/tab";
import { letTab } from "./let/tab";
import { Tabs, announce } from "./widgets";
import { workIn } from "./work/links";
import * as storage from "./work/storage";
import type { Work } from "./work/work";
import type { Workspace } from "./workspace";

async function loadLetc(): Promise<WebAssembly.Module> {
  if (location.protocol === "file:") {
    throw new Error("A browser runs it only from a web server. In its folder, try `python3 -m http.server`.");
  }
  const response = await fetch(`letc.wasm?${VERSION}`);
  if (!response.ok) throw new Error(`The server answers ${response.status} for letc.wasm.`);
  // Not as a stream, which would need the server to know the type of the file.
  return WebAssembly.compile(await response.arrayBuffer()).catch(() => {
    throw new Error("It needs a browser from 2025 or later, whose WebAssembly has tail calls.");
  });
}

async function start(engine: Engine): Promise<void> {
  const workspaces = [letTab, grammarsTab, automataTab, attributesTab].map((tab) => tab({ engine, show }));
  const tabs = new Tabs("Languages", workspaces, (workspace) => {
    storage.write("tab", workspace.language);
    announce("");
    workspace.refresh();
  });
  const workspaceOf = (language: unknown): Workspace =>
    workspaces.find((each) => each.language === language) ?? workspaces[0];

  function show(work: Work): Workspace {
    const workspace = workspaceOf(work.language);
    workspace.replaceWork(work);
    tabs.open(workspace);
    return workspace;
  }

  async function followLink(): Promise<void> {
    const fragment = location.hash;
    if (!fragment) return;
    // A reload must show what has become of the work, and not the link's again.
    history.replaceState(null, "", location.pathname + location.search);
    const work = await workIn(fragment);
    if (typeof work === "string") tabs.opened.tell(work);
    else show(work);
  }

  addEventListener("hashchange", () => void followLink());
  tabs.open(workspaceOf(storage.read("tab")));
  await followLink();
  byId("header").append(tabs.list);
  byId("main").replaceChildren(...workspaces.map((workspace) => workspace.element));
}

loadLetc().then(
  (module) => start(new Engine(module)),
  (error: Error) => (byId("waiting").textContent = `The playground cannot start. ${error.message}`),
).catch(reportError);
