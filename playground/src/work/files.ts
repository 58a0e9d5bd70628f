// Work from a file, and into one.

import type { Engine } from "../engine";
import { make } from "../explorer";
import type { Language } from "../protocol";
import { refusalOf, resultOf } from "../results";
import { sentence } from "../widgets";
import { LONGEST, type Work, nameFor, withExtension } from "./work";

export function download(name: string, text: string): void {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** `usual` is the language of a file whose name and content do not tell. */
export async function open(file: File, usual: Language, engine: Engine): Promise<{ work?: Work; message: string }> {
  const cannot = `${file.name} cannot be opened.`;
  if (file.size > LONGEST) return { message: `${cannot} It is larger than ${LONGEST / 1e6} MB.` };
  const content = await file.arrayBuffer().catch(() => null);
  if (!content) return { message: `${cannot} The browser cannot read it.` };

  const source = { name: file.name, text: "", positions: [] };
  const reply = await engine.editing.ask(source, { ask: "open", bytes: [...new Uint8Array(content)] });
  const notes = reply.kind === "answer" ? reply.answer.notes.map(sentence).join("\n") : "";
  const opened = resultOf(reply);
  if (!opened) return { message: `${cannot} ${notes || refusalOf(reply)}` };

  const { text, positions, extension } = opened;
  const language = opened.language ?? usual;
  const name = nameFor(language, extension ? withExtension(file.name, extension) : file.name);
  return { work: { language, name, text, positions, fields: {} }, message: notes };
}
