// letc at work, off the page's own thread. A worker can be ended at any moment, and that is how work is stopped.

import type { Piece } from "./output";
import type { NoAnswer, Question, Reply, Source } from "./protocol";
import type { FromWorker } from "./worker";

export type Listener = (pieces: Piece[], isCut: boolean) => void;

interface Job {
  source: Source;
  question: Question;
  listener?: Listener;
  resolve(reply: Reply): void;
}

/** What a program may import. */
const IMPORTABLE = Object.entries(EXAMPLE_FILES).filter(([path]) => path.startsWith("lib/"));

/** A worker, and the jobs that wait for it. */
export class Lane {
  private worker: Worker | null = null;
  /** The worker has the first. */
  private readonly jobs: Job[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onChange: () => void,
  ) {}

  get isBusy(): boolean {
    return this.jobs.length > 0;
  }

  /** Asks after all that has been asked before. */
  ask<Asked extends Question>(source: Source, question: Asked, listener?: Listener): Promise<Reply<Asked>> {
    return new Promise((resolve) => {
      this.jobs.push({ source, question, listener, resolve: resolve as Job["resolve"] });
      if (this.jobs.length === 1) this.sendNext();
    });
  }

  /** Asks in the place of all that has been asked before. */
  askInstead<Asked extends Question>(source: Source, question: Asked, listener?: Listener): Promise<Reply<Asked>> {
    this.end({ kind: "replaced" });
    return this.ask(source, question, listener);
  }

  end(reply: NoAnswer): void {
    if (!this.isBusy) return;
    this.worker?.terminate();
    this.worker = null;
    for (const job of this.jobs.splice(0)) job.resolve(reply);
    this.onChange();
  }

  private sendNext(): void {
    this.onChange();
    if (!this.isBusy) return;
    const { source, question } = this.jobs[0];
    this.worker ??= this.startWorker();
    this.worker.postMessage({ ...source, importable: IMPORTABLE, question });
  }

  private startWorker(): Worker {
    const worker = new Worker(`worker.js?${VERSION}`);
    worker.postMessage(this.module);
    worker.onerror = () => this.end({ kind: "failure", why: "the page's worker has failed; reload the page" });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.worker) return;
      if ("pieces" in data) return this.jobs[0].listener?.(data.pieces, data.isCut);
      this.jobs.shift()?.resolve(data.reply);
      this.sendNext();
    };
    return worker;
  }
}

export class Engine extends EventTarget {
  /** For what must come between two keystrokes. */
  readonly editing: Lane;
  /** For the pane that is open. */
  readonly results: Lane;
  readonly running: Lane;

  /** It sends the event `change` whenever `isBusy` may have changed. */
  constructor(module: WebAssembly.Module) {
    super();
    const onChange = (): void => void this.dispatchEvent(new Event("change"));
    this.editing = new Lane(module, onChange);
    this.results = new Lane(module, onChange);
    this.running = new Lane(module, onChange);
  }

  get isBusy(): boolean {
    return this.lanes().some((lane) => lane.isBusy);
  }

  stop(): void {
    for (const lane of this.lanes()) lane.end({ kind: "stopped" });
  }

  private lanes(): Lane[] {
    return [this.editing, this.results, this.running];
  }
}
