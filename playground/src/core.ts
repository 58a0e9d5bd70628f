// An instance of letc.wasm, and all that it imports. The other side is src/playground/exports.rs and runtime/os/wasm.

import type { Answers, NoAnswer, Question, Reply, Request } from "./protocol";

export interface Host {
  /** Stream 1 is standard output, and 2 standard error. The bytes last only as long as the call. */
  write(stream: number, bytes: Uint8Array): void;
  variable(name: string): string | undefined;
}

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  ask(request: number, length: number): void;
}

/** Memory never shrinks, so an instance that has grown beyond this is given up. */
const MOST_KEPT_BYTES = 128 << 20;
const RUNTIME_ERROR = 70;
const FAULT = "letc itself has gone wrong";

/** Leaves the instance in the middle of a call. */
class Exit extends Error {
  constructor(readonly status: number) {
    super();
  }
}

export class Core {
  /** Whether it must not be asked again. */
  isSpent = false;
  private exports!: Exports;
  private answer = "";
  private panic: string | null = null;

  private constructor(private readonly host: Host) {}

  static async start(module: WebAssembly.Module, host: Host): Promise<Core> {
    const core = new Core(host);
    const instance = await WebAssembly.instantiate(module, { host: core.imports() });
    core.exports = instance.exports as unknown as Exports;
    return core;
  }

  ask<Asked extends Question>(request: Request<Asked>): Reply<Asked> {
    // Half of a surrogate pair has no UTF-8. What replaces it has the same length in the editor.
    const wellFormed = (_: string, value: unknown): unknown => (typeof value === "string" ? value.toWellFormed() : value);
    const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
    try {
      const start = this.exports.reserve(bytes.length);
      this.bytes(start, bytes.length).set(bytes);
      this.exports.ask(start, bytes.length);
    } catch (thrown) {
      this.isSpent = true;
      return this.explain(thrown, request.question);
    }
    this.isSpent = this.exports.memory.buffer.byteLength > MOST_KEPT_BYTES;
    const answer = JSON.parse(this.answer) as Answers[Asked["ask"]];
    if (answer && "fault" in answer) return { kind: "failure", why: `${FAULT}: ${String(answer.fault)}` };
    return { kind: "answer", answer };
  }

  private explain(thrown: unknown, question: Question): NoAnswer {
    if (thrown instanceof Exit) return { kind: "exit", status: thrown.status };
    if (this.panic !== null) return { kind: "failure", why: `${FAULT}: ${this.panic}` };
    // Browsers differ in what they throw at the end of their stack.
    if (/call stack|recursion/i.test(String(thrown))) {
      return { kind: "failure", why: "this is nested too deeply for a browser; letc on the command line goes deeper" };
    }
    // Rust traps without a panic when an allocation fails.
    if (!/unreachable/i.test(String(thrown))) return { kind: "failure", why: `${FAULT}: ${String(thrown)}` };
    if (question.ask !== "run") return { kind: "failure", why: "this needs more memory than the browser gives" };
    this.host.write(2, new TextEncoder().encode("runtime error: out of memory\n"));
    return { kind: "exit", status: RUNTIME_ERROR };
  }

  /** WebAssembly passes an address above 2 GB as a negative number. */
  private bytes(start: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, start >>> 0, length >>> 0);
  }

  private text(start: number, length: number): string {
    return new TextDecoder().decode(this.bytes(start, length));
  }

  private imports(): WebAssembly.ModuleImports {
    return {
      write: (stream: number, start: number, length: number) => this.host.write(stream, this.bytes(start, length)),
      reply: (start: number, length: number) => (this.answer = this.text(start, length)),
      panicked: (start: number, length: number) => (this.panic = this.text(start, length)),
      variable: (name: number, length: number, value: number, room: number) => {
        const found = this.host.variable(this.text(name, length)) ?? "";
        return new TextEncoder().encodeInto(found, this.bytes(value, room)).written;
      },
      seconds: () => performance.now() / 1000,
      entropy: () => crypto.getRandomValues(new BigUint64Array(1))[0],
      exit: (status: number) => {
        throw new Exit(status);
      },
    };
  }
}
