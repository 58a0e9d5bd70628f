// Work in the browser's storage: the current piece in each language, and the pieces that it has replaced.

import type { Language } from "../protocol";
import { announce } from "../widgets";
import { type Work, asWork } from "./work";

const MOST_EARLIER = 10;

/** Two playgrounds on one site keep their work apart. */
function keyOf(name: string): string {
  return `letc:1:${location.pathname.replace(/[^/]*$/, "")}:${name}`;
}

export function read(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(keyOf(name)) ?? "null");
  } catch {
    return null;
  }
}

export function write(name: string, value: unknown): void {
  try {
    localStorage.setItem(keyOf(name), JSON.stringify(value));
  } catch {
    announce("This browser does not keep your work. Save it as a file.");
  }
}

/** The latest first. */
export function earlierWork(language: Language): Work[] {
  const kept = read(`earlier-${language}`);
  return Array.isArray(kept) ? kept.flatMap((each) => asWork(each) ?? []) : [];
}

export function setAside(work: Work): void {
  const others = earlierWork(work.language).filter(({ text }) => text !== work.text);
  write(`earlier-${work.language}`, [work, ...others].slice(0, MOST_EARLIER));
}
