// Starts `windlang lsp`, which does all the work, the colouring included.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const command = vscode.workspace.getConfiguration("windlang").get("command");
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "windlang" }));
  client = new LanguageClient("windlang", "windlang", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(
      `"${command} lsp" did not start. Install windlang with its extra called editor, ` +
        "and give the program's full path in the setting windlang.command.",
    );
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}

async function restart() {
  await deactivate();
  await start();
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("windlang.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("windlang.command") && restart()),
  );
  return start();
}

module.exports = { activate, deactivate };
