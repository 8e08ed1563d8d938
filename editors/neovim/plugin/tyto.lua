-- The `:Tyto` command, and the warning about a missing server. Modules load on first use.

if vim.g.loaded_tyto then
  return
end
vim.g.loaded_tyto = true

local subcommands = {
  diagnostics = function()
    require("tyto.quickfix").fill()
  end,
  environment = function()
    require("tyto.environment").show()
  end,
  log = function()
    vim.cmd.split(vim.fn.fnameescape(vim.lsp.log.get_filename()))
  end,
  restart = function()
    require("tyto.server").restart()
  end,
}

local names = vim.tbl_keys(subcommands)
table.sort(names)

vim.api.nvim_create_user_command("Tyto", function(command)
  local run = subcommands[vim.trim(command.args)]
  if run then
    run()
  else
    vim.notify(":Tyto takes one of: " .. table.concat(names, ", "), vim.log.levels.ERROR)
  end
end, {
  desc = "Tyto, the Python type checker",
  nargs = "?",
  complete = function(typed)
    return vim.tbl_filter(function(name)
      return vim.startswith(name, typed)
    end, names)
  end,
})

-- Neovim itself only logs that an enabled server cannot be run.
vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("tyto", {}),
  pattern = "python",
  callback = function()
    local server = require("tyto.server")
    local problem = server.is_enabled() and server.problem()
    if problem then
      vim.notify_once(problem, vim.log.levels.ERROR)
    end
  end,
})
