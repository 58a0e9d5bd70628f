// Bundles the page into a folder: `build.mjs letc.wasm FOLDER`. `scripts/playground` calls this.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

import { build } from "esbuild";

const page = resolve(import.meta.dirname, "..");
const project = resolve(page, "..");
const out = resolve(process.argv[3]);

/** The text of each file under a folder, by its path from there. @param {string} folder */
function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.includes("."));
  return Object.fromEntries(paths.sort().map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

/** The notices of the npm packages among the files that went into the page. @param {string[]} inputs */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  let text = readFileSync(join(project, "LICENSE"), "utf8");
  for (const folder of [...folders].sort()) {
    const file = join(page, folder, "LICENSE");
    if (!existsSync(file)) throw new Error(`${folder} has no LICENSE`);
    text += `\n======== ${folder.replace("node_modules/", "")}\n\n${readFileSync(file, "utf8")}`;
  }
  return text;
}

/** Leaves out the custom sections, which have only names and notes for a debugger. @param {Buffer} module */
function stripped(module) {
  const HEADER = 8;
  const CUSTOM = 0;
  const kept = [module.subarray(0, HEADER)];
  for (let start = HEADER; start < module.length; ) {
    // A section is its kind, its size with seven bits to a byte, and its content.
    let end = start + 1;
    let size = 0;
    for (let shift = 0, hasMore = true; hasMore; shift += 7) {
      size += (module[end] & 0x7f) << shift;
      hasMore = module[end++] >= 0x80;
    }
    if (module[start] !== CUSTOM) kept.push(module.subarray(start, end + size));
    start = end + size;
  }
  return Buffer.concat(kept);
}

const wasm = stripped(readFileSync(process.argv[2]));
const examples = filesIn(join(project, "examples"));
// With this in each address, a browser never mixes the files of two builds.
const version = createHash("sha256")
  .update(wasm)
  .update(JSON.stringify([examples, filesIn(join(page, "src")), filesIn(join(project, "src/render/page"))]))
  .digest("hex")
  .slice(0, 12);

const { metafile } = await build({
  absWorkingDir: page,
  entryPoints: ["src/page.ts", "src/worker.ts", "src/page.css"],
  outdir: out,
  bundle: true,
  minify: true,
  metafile: true,
  define: { EXAMPLE_FILES: JSON.stringify(examples), VERSION: JSON.stringify(version) },
});
await build({
  absWorkingDir: page,
  entryPoints: ["tools/run.ts"],
  outfile: join(project, "target/playground-run.cjs"),
  bundle: true,
  platform: "node",
});
writeFileSync(join(out, "letc.wasm"), wasm);
const markup = readFileSync(join(page, "src/index.html"), "utf8");
writeFileSync(join(out, "index.html"), markup.replaceAll("{version}", version));
writeFileSync(join(out, "LICENSES.txt"), licences(Object.keys(metafile.inputs)));
