// Work in the fragment of a link: `#v1.`, and its JSON, deflated and in base64url. No server sees a fragment.

import { LONGEST, type Work, asWork } from "./work";

const PREFIX = "#v1.";

export async function linkTo(work: Work): Promise<string> {
  const deflated = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return location.origin + location.pathname + PREFIX + fragment;
}

/** Gives the work, or why there is none. */
export async function workIn(fragment: string): Promise<Work | string> {
  const damaged = "This link is damaged or cut short, so your own work is shown.";
  if (!fragment.startsWith(PREFIX)) return "This playground does not know such a link, so your own work is shown.";
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const json = await inflate(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
    if (json === null) return "This link holds too much, so your own work is shown.";
    return asWork(JSON.parse(json)) ?? damaged;
  } catch {
    return damaged;
  }
}

/** Null as soon as it is too long: a short link can inflate to gigabytes. */
async function inflate(bytes: Uint8Array): Promise<string | null> {
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  const reader = inflated.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    text += piece.value;
    if (text.length > 2 * LONGEST) return reader.cancel().then(() => null);
  }
  return text;
}
