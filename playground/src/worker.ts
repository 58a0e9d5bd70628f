// A worker: it is sent letc.wasm first, and then one request after another.

import { Core } from "./core";
import { Output, type Piece } from "./output";
import type { Reply, Request } from "./protocol";

export type FromWorker = { pieces: Piece[]; isCut: boolean } | { reply: Reply };

/**
 * No timer fires while a program runs, so what is held back stays unseen until the next write. Hence each
 * write is sent at once, until a program has used up its credit; that grows again with time.
 */
const MOST_CREDIT = 3000;
const CREDIT_A_MILLISECOND = 0.02;

let module: WebAssembly.Module;
let core: Core | undefined;
let held = new Output();
let credit = MOST_CREDIT;
let creditedAt = 0;

function send(message: FromWorker): void {
  postMessage(message);
}

function flush(): void {
  if (held.pieces.length > 0) send({ pieces: held.pieces, isCut: held.isCut });
  held = new Output();
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function write(stream: number, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  held.add({ isError: stream === 2, text: decoder.decode(bytes) });
  const now = performance.now();
  credit = Math.min(MOST_CREDIT, credit + (now - creditedAt) * CREDIT_A_MILLISECOND);
  creditedAt = now;
  if (credit < 1) return;
  credit--;
  flush();
}

async function answer(request: Request): Promise<Reply> {
  try {
    core ??= await Core.start(module, { write, variable: () => undefined });
  } catch (error) {
    return { kind: "failure", why: `the browser cannot start letc: ${String(error)}` };
  }
  credit = MOST_CREDIT;
  const reply = core.ask(request);
  if (core.isSpent) core = undefined;
  flush();
  return reply;
}

onmessage = async ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  if (data instanceof WebAssembly.Module) module = data;
  else send({ reply: await answer(data) });
};
