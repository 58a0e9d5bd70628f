// A piece of work: all that is kept over a reload, and all that a link carries.

import type { Language, Positions, Source } from "../protocol";

export interface Work extends Source {
  language: Language;
  /** What is typed or chosen beside the text, such as a word. */
  fields: Record<string, string>;
}

const LANGUAGES: unknown[] = ["let", "grammars", "automata", "attributes"] satisfies Language[];
/** The most characters of a text, a link's content or a file. */
export const LONGEST = 2_000_000;
const LONGEST_NAME = 100;

/** What comes from a link or from storage may be anything. */
export function asWork(value: unknown): Work | null {
  const { language, name, text, positions = [], fields = {} } = (value ?? {}) as Record<string, unknown>;
  if (!LANGUAGES.includes(language) || typeof name !== "string" || typeof text !== "string") return null;
  if (!isPositions(positions) || !isFields(fields)) return null;
  return { language: language as Language, name: nameFor(language as Language, name), text, positions, fields };
}

function isPositions(value: unknown): value is Positions {
  const isPoint = (at: unknown): boolean => Array.isArray(at) && at.length === 2 && at.every(Number.isFinite);
  const isEntry = (entry: unknown): boolean =>
    Array.isArray(entry) && entry.length === 2 && typeof entry[0] === "string" && isPoint(entry[1]);
  return Array.isArray(value) && value.every(isEntry);
}

function isFields(value: unknown): value is Record<string, string> {
  return typeof value === "object" && value !== null && Object.values(value).every((each) => typeof each === "string");
}

/** The usual one first. letc goes by the extension, and a saved file must not pass for another kind. */
const EXTENSIONS: Record<Language, string[]> = {
  let: ["let"],
  grammars: ["cfg", "grammar", "bnf", "ebnf", "abnf", "y", "yy", "g4", "lark"],
  automata: ["fa", "dfa", "nfa", "pda", "fst", "tm", "re"],
  attributes: ["ag"],
};

/** A plain name with one of its language's extensions. */
export function nameFor(language: Language, given: string): string {
  const name = given.replace(/[\\/\p{C}]/gu, "_").slice(-LONGEST_NAME) || "work";
  const isFitting = EXTENSIONS[language].some((extension) => name.toLowerCase().endsWith(`.${extension}`));
  return isFitting ? name : withExtension(name, EXTENSIONS[language][0]);
}

export function withExtension(name: string, extension: string): string {
  return `${name.replace(/\.[^.]*$/, "") || "work"}.${extension}`;
}
