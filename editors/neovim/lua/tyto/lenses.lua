-- The commands behind the server's code lenses.

return {
  ["tyto.showLocations"] = function(command, context)
    local client = assert(vim.lsp.get_client_by_id(context.client_id))
    local items = vim.lsp.util.locations_to_items(command.arguments[3], client.offset_encoding)
    vim.fn.setqflist({}, " ", { title = command.title, items = items })
    vim.cmd.copen()
  end,

  ["tyto.run"] = function(command)
    local runnable = command.arguments[1]
    vim.cmd("botright new")
    vim.fn.jobstart({ runnable.program, unpack(runnable.args) }, { cwd = runnable.cwd, term = true })
  end,
}
