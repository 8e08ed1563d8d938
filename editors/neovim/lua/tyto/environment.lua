-- `:Tyto environment`: what the server chose for the current file, and why.

local server = require("tyto.server")

local M = {}

local TIMEOUT_MS = 5000

--- The sections of the explanation, or nil and the reason.
---@param uri string? a document; without it, the first workspace folder is described
function M.sections(client, uri)
  local params = uri and { uri = uri } or vim.empty_dict()
  local response, problem = client:request_sync("tyto/environment", params, TIMEOUT_MS)
  if not response or response.err then
    return nil, response and response.err.message or problem or "the server has stopped"
  end
  return response.result.sections
end

local function render(sections)
  local lines = {}
  for _, section in ipairs(sections) do
    table.insert(lines, section.title)
    for _, entry in ipairs(section.entries) do
      vim.list_extend(lines, { "  " .. entry.value, "    " .. entry.reason })
    end
    table.insert(lines, "")
  end
  -- A buffer's line cannot hold a line break, though a path can.
  return vim.split(table.concat(lines, "\n"), "\n", { trimempty = true })
end

function M.show()
  local attached = vim.lsp.get_clients({ name = "tyto", bufnr = 0 })[1]
  local client = attached or server.clients()[1]
  if not client then
    return server.report_not_running()
  end
  local sections, problem = M.sections(client, attached and vim.uri_from_bufnr(0))
  if not sections then
    return vim.notify("Tyto did not describe its environment: " .. problem, vim.log.levels.ERROR)
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, render(sections))
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = "wipe"
  vim.api.nvim_open_win(buffer, true, { split = "below" })
end

return M
