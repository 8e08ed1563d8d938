-- Keeps every buffer's diagnostics current. Neovim 0.11 pulls them only for the buffer that was edited.

local M = {}

function M.on_refresh(err, params, context)
  local built_in = vim.lsp.handlers["workspace/diagnostic/refresh"]
  if built_in then
    return built_in(err, params, context)
  end
  local client = vim.lsp.get_client_by_id(context.client_id)
  if not client then
    return vim.NIL
  end
  for buffer in pairs(client.attached_buffers) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      local document = vim.lsp.util.make_text_document_params(buffer)
      client:request("textDocument/diagnostic", { textDocument = document }, nil, buffer)
    end
  end
  return vim.NIL
end

return M
