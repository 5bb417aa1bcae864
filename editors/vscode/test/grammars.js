// Runs the grammars in the engine that Visual Studio Code colours with.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const { grammars, languages } = require("../package.json").contributes;
const read = (name) => fs.readFileSync(path.join(__dirname, "..", name), "utf8");

const engine = oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: engine.then(() => oniguruma),
  loadGrammar: async (scope) => JSON.parse(read(grammars.find((it) => it.scopeName === scope).path)),
});

// Each piece of the text that is not blank, with its innermost scope.
async function colours(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const pieces = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    pieces.push(...tokens.map((it) => [line.slice(it.startIndex, it.endIndex).trim(), it.scopes.at(-1)]));
  }
  return pieces.filter(([piece]) => piece !== "");
}

const CASES = {
  hulk: ['/* a */ function año(x) => "b\\n" @ 1.5; # c', {
    "año": "entity.name.function", "\\n": "constant.character.escape", "1.5": "constant.numeric", "# c": "comment.line",
  }],
  yapl: ['(* a (* b *) c *) CLASS Main { f() : Int { x and "d\\\ne" }; g : Bool; }; -- h', {
    c: "comment.block", CLASS: "storage.type", Main: "entity.name.type", f: "entity.name.function",
    and: "keyword.other", e: "string.quoted.double", g: "variable.other", "-- h": "comment.line",
  }],
  p: ["/* a /* b */ mientras año hacer {avance: 1} f(T); fmientras", {
    mientras: "keyword.control", "año": "variable.other", avance: "keyword.other", f: "entity.name.function", T: "constant.language",
  }],
  lis: ["/* a /* b */ c */ end' := \"d\\q\"; case { true : { skip } }", {
    c: "comment.block", "end'": "variable.other", "\\q": "invalid.illegal.escape", case: "keyword.control", skip: "keyword.other",
  }],
};

for (const { id, extensions, configuration } of languages) {
  test(`${id}: each kind of token has its scope`, async () => {
    const [text, expected] = CASES[id];
    const found = new Map(await colours(id, text));
    for (const [piece, scope] of Object.entries(expected)) {
      assert.equal(found.get(piece), `${scope}.${id}`, piece);
    }
  });

  test(`${id}: only brackets in the examples are left without a scope`, async () => {
    const names = fs.readdirSync(path.join(__dirname, "../../../examples")).filter((it) => it.endsWith(extensions[0]));
    assert.notEqual(names.length, 0);
    for (const name of names) {
      const plain = (await colours(id, read(`../../examples/${name}`))).filter(([, scope]) => scope === `source.${id}`);
      assert.deepEqual(plain.filter(([piece]) => /[^\s()[\]{}]/.test(piece)), [], name);
    }
  });

  test(`${id}: its configuration tells a word`, () => {
    const { wordPattern } = JSON.parse(read(configuration));
    assert.equal("a_1+b".match(new RegExp(wordPattern.pattern, wordPattern.flags))[0], "a_1");
  });
}
