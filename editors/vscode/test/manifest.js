// The extension itself, with stand-ins for the two modules that only exist inside VS Code.

const assert = require("node:assert");
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { test } = require("node:test");
const manifest = require("../package.json");

test("the files that the manifest names are there", () => {
  const { languages, grammars } = manifest.contributes;
  for (const name of [manifest.main, languages[0].configuration, grammars[0].path]) {
    assert.ok(fs.existsSync(path.join(__dirname, "..", name)), name);
  }
});

test("activating it starts the server of the setting, for each language", async (context) => {
  const started = [];
  class LanguageClient {
    constructor(_id, _name, server, options) {
      this.start = () => started.push([server, options.documentSelector.length]);
    }
  }
  const workspace = { getConfiguration: () => ({ get: () => "/opt/letc" }), createFileSystemWatcher: () => ({}) };
  const standIns = { vscode: { workspace }, "vscode-languageclient/node": { LanguageClient } };
  const load = Module._load;
  context.mock.method(Module, "_load", (name, ...rest) => standIns[name] ?? load(name, ...rest));

  await require("../extension.js").activate({ extension: { packageJSON: manifest }, subscriptions: [] });
  assert.deepEqual(started, [[{ command: "/opt/letc", args: ["--lsp"] }, 4]]);
});
