-- The configuration that `vim.lsp.enable("tyto")` finds.

local diagnostics = require("tyto.diagnostics")
local server = require("tyto.server")

---@type vim.lsp.Config
return {
  cmd = server.command(),
  filetypes = { "python" },
  root_markers = { "tyto.toml", "ty.toml", "pyproject.toml", "mypy.ini", "pyrightconfig.json", "setup.py", "setup.cfg", "requirements.txt", ".git" },
  capabilities = { workspace = { diagnostics = { refreshSupport = true } } },
  handlers = { ["workspace/diagnostic/refresh"] = diagnostics.on_refresh },
  commands = require("tyto.lenses"),
  on_exit = server.on_exit,
}
