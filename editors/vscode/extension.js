// Starts `hulk lsp`, and starts it again when its settings change.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["hulk", "yapl", "p", "lis"];

let client;
let output;
// Restarts take turns, so that two quick changes of a setting leave one server.
let lastRestart = Promise.resolve();

async function start() {
  const settings = vscode.workspace.getConfiguration("hulk");
  const command = settings.get("path") || "hulk";
  const args = settings.get("strict") ? ["lsp", "--strict"] : ["lsp"];
  const documentSelector = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  client = new LanguageClient("hulk", "HULK", { command, args }, { documentSelector, outputChannel: output });
  try {
    await client.start();
  } catch (error) {
    output.appendLine(String(error));
    vscode.window.showErrorMessage(
      `Cannot start "${command} lsp". Install hulk, or give its place in the setting "hulk.path".`,
    );
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

function restart() {
  lastRestart = lastRestart.then(stop).then(start, start);
  return lastRestart;
}

function activate(context) {
  output = vscode.window.createOutputChannel("HULK");
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("hulk.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("hulk")) {
        restart();
      }
    }),
  );
  return restart();
}

module.exports = { activate, deactivate: stop };
