// The playground's WebAssembly under Node, for the tests.
//
//   node target/playground-run.cjs letc.wasm PROGRAM.let [ARG...]   as `letc --interpret --message-format short`
//   node target/playground-run.cjs letc.wasm                        a request on each line, and its reply

import { readFileSync, readdirSync, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import { Core, type Host } from "../src/core";
import type { Request } from "../src/protocol";

const [wasm, program, ...rest] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(wasm));
const host: Host = { write, variable: (name) => process.env[name] };

/** A pipe may take a part, or for the moment nothing. */
function write(stream: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(stream, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    }
  }
}

function say(stream: number, line: string): void {
  write(stream, Buffer.from(`${line}\n`));
}

/** As the page opens a file. */
function textOf(core: Core, name: string): string {
  const reply = core.ask({ name, text: "", question: { ask: "open", bytes: [...readFileSync(name)] } });
  if (reply.kind !== "answer" || !reply.answer.result) throw new Error(JSON.stringify(reply));
  return reply.answer.result.text;
}

/** Gives the status. */
function run(core: Core, path: string): number {
  const folder = dirname(path);
  const others = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".let"));
  const importable = others.map((name): [string, string] => [name, textOf(core, join(folder, name))]);
  const question = { ask: "run", input: readFileSync(0, "utf8"), arguments: rest.join(" ") } as const;
  const reply = core.ask({ name: basename(path), text: textOf(core, path), importable, question });
  if (reply.kind === "exit") return reply.status;
  if (reply.kind !== "answer") throw new Error(JSON.stringify(reply));
  for (const problem of reply.answer.problems ?? []) say(2, problem.short);
  return reply.answer.status ?? 1;
}

async function main(): Promise<void> {
  let core = await Core.start(module, host);
  if (program) process.exit(run(core, program));
  for (const line of readFileSync(0, "utf8").split("\n").filter(Boolean)) {
    say(1, JSON.stringify(core.ask(JSON.parse(line) as Request)));
    if (core.isSpent) core = await Core.start(module, host);
  }
}

void main();
