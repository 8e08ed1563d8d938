-- `:checkhealth tyto`.

local environment = require("tyto.environment")
local server = require("tyto.server")

local M = {}

local health = vim.health
local TIMEOUT_MS = 10000

local function check_command()
  local problem = server.problem()
  if problem then
    return health.error(problem)
  end
  local command = vim.lsp.config.tyto.cmd
  if type(command) ~= "table" then
    return health.info("`cmd` is a function, so it is not tried here")
  end
  local probe = vim.tbl_map(function(word)
    return word == "server" and "--version" or word
  end, command)
  local result = vim.system(probe, { text = true }):wait(TIMEOUT_MS)
  if result.code == 0 then
    health.ok(("%s, run as `%s`"):format(vim.trim(result.stdout), table.concat(command, " ")))
  else
    health.error(
      ("`%s` failed: %s"):format(table.concat(probe, " "), vim.trim(result.stderr or "")),
      "Tyto needs Node 20 or later. If that is installed, install Tyto again."
    )
  end
end

local function check_client(client)
  health.start("Server for " .. (client.root_dir or "files outside any project"))
  local buffer = next(client.attached_buffers)
  local sections, problem = environment.sections(client, buffer and vim.uri_from_bufnr(buffer))
  if not sections then
    return health.error("It did not answer: " .. problem, "Run `:Tyto log` and `:Tyto restart`.")
  end
  for _, section in ipairs(sections) do
    for _, entry in ipairs(section.entries) do
      health.info(("%s: %s (%s)"):format(section.title, entry.value, entry.reason))
    end
  end
end

function M.check()
  health.start("Set-up")
  if vim.fn.has("nvim-0.11") == 0 then
    return health.error("Tyto needs Neovim 0.11 or later")
  end
  if server.is_enabled() then
    health.ok("Enabled")
  else
    health.warn("Not enabled", 'Add `vim.lsp.enable("tyto")` to init.lua.')
  end
  check_command()
  local clients = server.clients()
  if #clients == 0 then
    health.info("No server is running. One starts when a Python file is opened.")
  end
  for _, client in ipairs(clients) do
    check_client(client)
  end
end

return M
