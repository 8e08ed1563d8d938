// The selected interpreter is whatever `python.defaultInterpreterPath` says.

const { workspace } = require("vscode");

exports.activate = () => ({
  ready: Promise.resolve(),
  environments: {
    getActiveEnvironmentPath: (scope) => ({
      path: workspace.getConfiguration("python", scope).get("defaultInterpreterPath"),
    }),
    onDidChangeActiveEnvironmentPath: (listener) =>
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("python") && listener()),
  },
});
