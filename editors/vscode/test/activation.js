// Activates the extension with the real client library and the `hulk` in PATH. Only the editor is a
// stand-in: it has one open document, and records the diagnostics that it is given.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const test = require("node:test");
const url = require("node:url");

// Whatever the stand-in does not define can be called, extended or read, and does nothing.
function anything(known = {}) {
  const has = (key) => key in known || key === "then" || typeof key === "symbol";
  return new Proxy(function () {}, {
    get: (target, key) => (key === "prototype" ? target.prototype : has(key) ? known[key] : anything()),
    apply: () => anything(),
  });
}

class Uri {
  static parse = (text) => Object.assign(new Uri(), { text, scheme: "file", fsPath: url.fileURLToPath(text) });
  static file = (file) => Uri.parse(url.pathToFileURL(file).href);
  toString() {
    return this.text;
  }
}

test("an open document gets its diagnostics, and deactivating ends the server", { timeout: 60_000 }, async () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "hulk-"));
  const document = { uri: Uri.file(path.join(folder, "a.lis")), languageId: "lis", version: 1, getText: () => "x := ;" };
  let show;
  const shown = new Promise((resolve) => (show = resolve));

  const vscode = anything({
    version: "1.90.0",
    Uri,
    EventEmitter: require("vscode-jsonrpc").Emitter,
    Disposable: class {
      constructor(dispose) {
        this.dispose = dispose;
      }
    },
    Diagnostic: class {
      constructor(range, message) {
        this.message = message;
      }
    },
    CancellationTokenSource: class {
      token = { isCancellationRequested: false };
      cancel() {}
    },
    env: { appName: "test", language: "en" },
    workspace: anything({
      workspaceFolders: [{ uri: Uri.file(folder), name: "test" }],
      textDocuments: [document],
      notebookDocuments: [],
      getConfiguration: () => ({ get: (key, fallback) => fallback }),
    }),
    window: anything({ tabGroups: anything({ all: [] }), visibleTextEditors: [], showErrorMessage: assert.fail }),
    languages: anything({
      match: (selector, it) => selector.filter(({ language }) => language === it.languageId).length,
      createDiagnosticCollection: () => anything({ set: (uri, diagnostics) => show([uri, diagnostics]) }),
    }),
  });
  const load = Module._load;
  Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

  const extension = require("../extension.js");
  try {
    await extension.activate({ subscriptions: [] });
    const [uri, diagnostics] = await shown;
    assert.equal(uri.toString(), document.uri.toString());
    assert.deepEqual(diagnostics.map((it) => it.code), ["L0201"]);
  } finally {
    await extension.deactivate();
    fs.rmSync(folder, { recursive: true });
  }
});
