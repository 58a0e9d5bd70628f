// The TextMate grammar, run by VS Code's own tokeniser, must agree with letc's lexer on each token.

const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const project = path.join(__dirname, "../../..");
const letc = process.env.LETC ?? path.join(project, "target/release/letc");

async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const file = path.join(__dirname, "../let.tmLanguage.json");
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file),
  });
  return registry.loadGrammar("source.let");
}

// What the innermost scope of a token's first character must start with.
function scopesFor(terminal) {
  const classes = {
    NAME: /^(variable\.other|entity\.name|support\.type)/,
    INT: /^constant\.numeric\.integer/,
    FLOAT: /^constant\.numeric\.float/,
    CHAR: /^string\.quoted\.single/,
    STRING: /^string\.quoted\.double/,
    STRING_HEAD: /^string\.quoted\.double/,
    STRING_MID: /^punctuation\.definition\.template/,
    STRING_TAIL: /^punctuation\.definition\.template/,
  };
  if (terminal in classes) return classes[terminal];
  if (/^'[a-z]/.test(terminal)) return /^(keyword\.control|storage\.type|constant\.language|variable\.language)/;
  return /^'[-+*/%&|^~<>=!?]|^'\.\./.test(terminal) ? /^keyword\.operator/ : /^(source|meta\.embedded|variable\.other)/;
}

function check(grammar, text, name) {
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return { line, tokens };
  });
  assert.equal(state.depth, 1, `${name} ends inside a string or a comment`);

  const listing = execFileSync(letc, ["--emit", "tokens", "--format", "json", "-"], { input: text });
  const rows = JSON.parse(listing).rows.slice(0, -1);
  for (const [place, terminal] of rows) {
    const [number, column] = place.split(":").map(Number);
    const { line, tokens } = lines[number - 1];
    const at = [...line].slice(0, column - 1).join("").length;
    const { scopes } = tokens.find((token) => token.endIndex > at);
    assert.match(scopes.at(-1), scopesFor(terminal), `${name}:${place}: ${terminal} is ${scopes.at(-1)}`);
  }
  return rows.length;
}

test("each token of the examples and the prelude has the scope of its kind", async () => {
  const grammar = await loadGrammar();
  let count = 0;
  for (const folder of ["examples", "src/semantics/prelude"]) {
    for (const name of fs.readdirSync(path.join(project, folder), { recursive: true })) {
      if (name.endsWith(".let")) count += check(grammar, fs.readFileSync(path.join(project, folder, name), "utf8"), name);
    }
  }
  assert.ok(count > 10000);
  const awkward = `/* a /* b */ c */ let größe = ("\\\${ // " + "\${ { '"' } /* " */ } }", t.0.1, 1..2.5e3, 0xFF, '\\'', fnord);`;
  assert.ok(check(grammar, awkward, "awkward") > 25);
});
