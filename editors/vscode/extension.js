// Starts `letc --lsp` for the languages that package.json declares.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {import("vscode-languageclient/node").LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
async function activate(context) {
  /** @type {{ id: string }[]} */
  const languages = context.extension.packageJSON.contributes.languages;
  const command = vscode.workspace.getConfiguration("let").get("server", "letc");
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.let");
  context.subscriptions.push(watcher);
  client = new LanguageClient(
    "let",
    "Let",
    { command, args: ["--lsp"] },
    {
      documentSelector: languages.map(({ id }) => ({ language: id })),
      synchronize: { fileEvents: watcher },
    },
  );
  await client.start();
}

function deactivate() {
  return client?.stop();
}

module.exports = { activate, deactivate };
