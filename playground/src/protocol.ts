// What the page asks of letc, and what it answers. src/playground/mod.rs is the other side.
//
// Each `start`, `end` and `offset` counts the bytes of the text in UTF-8. In each `markup`, letc has escaped
// whatever a user wrote.

import type { Span, Stage } from "./explorer";

export type Point = [x: number, y: number];
export type Positions = [state: string, at: Point][];
export type Language = "let" | "grammars" | "automata" | "attributes";
export type Verdict = "yes" | "no" | "undecided";

/** What an editor holds. Only a machine has positions. */
export interface Source {
  name: string;
  text: string;
  positions: Positions;
}

export interface Problem extends Span {
  severity: "error" | "warning" | "info";
  message: string;
  help: string | null;
  /** The replacements that carry out the help. */
  mend: (Span & { text: string })[];
  /** As the command line prints it, on one line and with its source. */
  short: string;
  long: string;
}

/** An answer of the workbench's. It has a result or a refusal. */
export interface Framed<Result> {
  result?: Result;
  refusal?: string;
  notes: string[];
  /** Those that are not in the editor's text. */
  problems: string[];
}

export interface Shown {
  verdict: Verdict;
  markup: string;
}

export interface Rewritten {
  text: string;
  working: string | null;
}

/** A parse after one of its steps, which count from 0. */
export interface Moment {
  step: number;
  steps: number;
  isAccepted: boolean;
  working: string;
  tree: string;
}

export interface State {
  name: string;
  at: Point;
  isStart: boolean;
  isFinal: boolean;
  markup: string;
}

/** All the transitions from one state to another, each a row of fields. */
export interface Arrow {
  from: string;
  to: string;
  rows: string[][];
  markup: string;
}

export interface Diagram {
  states: State[];
  arrows: Arrow[];
  fields: string[];
}

export type Change =
  | { kind: "addState"; at?: Point }
  | { kind: "renameState"; state: string; name: string }
  | { kind: "numberStates" }
  | { kind: "deleteState"; state: string }
  | { kind: "setStart" | "setFinal"; state: string; on: boolean }
  | { kind: "setArrow"; from: string; to: string; rows: string[][] };

export interface Frame {
  states: string[];
  arrows: [from: string, to: string][];
  position: number;
  stack: string[] | null;
  output: string[] | null;
  tapes: { cells: string[]; head: number }[];
}

export interface Replay {
  word: string[] | null;
  frames: Frame[];
  verdict: string;
}

export interface Opened {
  language: Language | null;
  text: string;
  positions: Positions;
  /** If the text is now in another notation. */
  extension?: string;
}

export type Question =
  | { ask: "open"; bytes: number[] }
  | { ask: "check" | "format" | "draw" | "describe" | "analyse" }
  | { ask: "hover" | "complete"; offset: number }
  | { ask: "stage"; stage: string }
  | { ask: "run"; input: string; arguments: string }
  | { ask: "report"; report: string }
  | { ask: "transform" | "convert"; form: string }
  | { ask: "parse"; word: string; method: string; step: number }
  | { ask: "change"; change: Change }
  | { ask: "replay" | "decorate"; word: string }
  | { ask: "compare"; expression: string }
  | { ask: "export"; format: string };

export interface Answers {
  open: Framed<Opened>;
  check: { problems: Problem[]; colours: [start: number, end: number, kind: string][] };
  hover: (Span & { code: string; comment: string }) | null;
  complete: { start: number; options: { label: string; type: string; detail: string; info: string }[] };
  format: { text?: string; refusal?: string };
  stage: Stage | null;
  run: { status?: number; problems?: Problem[]; refusal?: string };
  report: Framed<Shown>;
  transform: Framed<Rewritten>;
  parse: Framed<Moment>;
  draw: Framed<Diagram>;
  describe: Framed<Shown>;
  change: Framed<{ text: string; positions: Positions }>;
  replay: Framed<{ verdict: Verdict; replay: Replay }>;
  convert: Framed<Rewritten>;
  compare: Framed<Shown>;
  export: Framed<string>;
  analyse: Framed<Shown>;
  decorate: Framed<Shown>;
}

export interface Request<Asked extends Question = Question> {
  name: string;
  text: string;
  positions?: Positions;
  /** The files that it may import. */
  importable?: [name: string, text: string][];
  question: Asked;
}

/** How a request ends without an answer. */
export type NoAnswer =
  /** A Let program has failed or has called `exit`. */
  | { kind: "exit"; status: number }
  | { kind: "failure"; why: string }
  /** By the Stop button. */
  | { kind: "stopped" }
  /** By a later request. */
  | { kind: "replaced" };

export type Reply<Asked extends Question = Question> = { kind: "answer"; answer: Answers[Asked["ask"]] } | NoAnswer;
