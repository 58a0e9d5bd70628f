// The tab for Let programs.

import { explain } from "../results";
import { announce, button, sentence } from "../widgets";
import { type Surroundings, Workspace } from "../workspace";
import { assistance } from "./assistance";
import { ConsolePane } from "./console";
import { stagePanes } from "./stages";

export function letTab(surroundings: Surroundings): Workspace {
  const workspace = new Workspace("let", "Let", surroundings);
  workspace.editor.extensions.push(assistance(workspace.editor, workspace.engine));
  const output = new ConsolePane(workspace);
  const run = (): Promise<void> => {
    workspace.open(output);
    return output.run();
  };
  const actions = [button("Run", run, "primary"), button("Format", () => format(workspace))];
  return workspace.assemble(actions, [output, ...stagePanes(workspace)]);
}

async function format({ editor, engine }: Workspace): Promise<void> {
  const isCurrent = editor.watch();
  const reply = await engine.editing.ask(editor.source, { ask: "format" });
  if (reply.kind !== "answer") return announce(explain(reply));
  const { text, refusal } = reply.answer;
  if (text !== undefined && text !== editor.source.text && isCurrent()) editor.replace({ text });
  announce(sentence(refusal ?? "formatted"));
}
