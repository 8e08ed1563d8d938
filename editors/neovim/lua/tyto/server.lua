-- Finding the server, restarting it, and saying what to do when it is missing or has crashed.

local M = {}

local STOP_TIMEOUT_MS = 2000
local SIGTERM = 15

--- What `npm run setup` builds in the checkout that holds this plugin.
local function checkout_script()
  local this_file = vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2))
  local script = this_file and vim.fs.normalize(vim.fs.dirname(this_file) .. "/../../../../dist/tyto.js")
  return script and vim.uv.fs_stat(script) and script or nil
end

--- `tyto` on PATH, else this checkout's build. Opening a project never runs a program that the project holds.
---@return string[]
function M.command()
  local installed = vim.fn.exepath("tyto")
  if installed ~= "" then
    return { installed, "server" }
  end
  local script = checkout_script()
  return script and { "node", script, "server" } or { "tyto", "server" }
end

function M.is_enabled()
  if vim.lsp.is_enabled then
    return vim.lsp.is_enabled("tyto")
  end
  -- Before 0.11.2 there is no public way to ask.
  return vim.tbl_get(vim.lsp, "_enabled_configs", "tyto") ~= nil
end

--- Why the configured server cannot be run, with the remedy.
---@return string?
function M.problem()
  local command = vim.lsp.config.tyto.cmd
  if type(command) ~= "table" or vim.fn.executable(command[1]) == 1 then
    return nil
  end
  local remedy = command[1] == "node" and "Install Node 20 or later" or "Install Tyto so that `tyto` is on PATH"
  return ("Tyto cannot start: `%s` was not found. %s, or set `cmd` with vim.lsp.config('tyto', ...)."):format(
    command[1],
    remedy
  )
end

--- The running servers: one for each project root.
---@return vim.lsp.Client[]
function M.clients()
  return vim.lsp.get_clients({ name = "tyto" })
end

function M.report_not_running()
  local advice = "Tyto is not running. Open a Python file, or run `:checkhealth tyto`."
  vim.notify(M.problem() or advice, vim.log.levels.WARN)
end

function M.on_exit(code, signal)
  -- Neovim sends SIGTERM itself, to a server that is slow to stop.
  if code == 0 and (signal == 0 or signal == SIGTERM) then
    return
  end
  local cause = signal ~= 0 and ("signal " .. signal) or ("exit code " .. code)
  local message = "Tyto's server stopped (%s). `:Tyto log` shows why, and `:Tyto restart` starts it again."
  vim.schedule(function()
    vim.notify(message:format(cause), vim.log.levels.ERROR)
  end)
end

function M.restart()
  for _, client in ipairs(M.clients()) do
    client:stop()
    local has_gone = vim.wait(STOP_TIMEOUT_MS, function()
      return vim.lsp.get_client_by_id(client.id) == nil
    end)
    if not has_gone then
      client:stop(true)
    end
  end
  local problem = M.problem()
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
    return
  end
  vim.lsp.enable("tyto")
  vim.cmd.doautoall({ "nvim.lsp.enable", "FileType" })
end

return M
