-- What the Neovim scenarios share. The scenario to run is named by the script's argument.

local M = {}

local DEADLINE_MS = tonumber(vim.env.DEADLINE_MS)

M.messages = {}
vim.notify = function(message)
  table.insert(M.messages, message)
end

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s\nfound %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

function M.contains(text, part)
  if not text:find(part, 1, true) then
    error(("expected %q in:\n%s"):format(part, text), 2)
  end
end

function M.eventually(read, expected)
  vim.wait(DEADLINE_MS, function()
    return vim.deep_equal(read(), expected)
  end, 20)
  M.equal(read(), expected)
end

function M.eventually_contains(read, part)
  vim.wait(DEADLINE_MS, function()
    return read():find(part, 1, true) ~= nil
  end, 20)
  M.contains(read(), part)
end

function M.told(part)
  M.eventually_contains(function()
    return table.concat(M.messages, "\n")
  end, part)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

function M.wait_for_server(buffer)
  M.eventually(function()
    return #vim.lsp.get_clients({ name = "tyto", bufnr = buffer })
  end, 1)
end

function M.open(path)
  vim.cmd.edit(path)
  local buffer = vim.api.nvim_get_current_buf()
  M.wait_for_server(buffer)
  return buffer
end

--- A server attaches before it has loaded the project, and commands that block Neovim wait only briefly for an answer.
function M.wait_for_project(buffer)
  local client = vim.lsp.get_clients({ name = "tyto", bufnr = buffer })[1]
  local response, problem = client:request_sync("tyto/environment", { uri = vim.uri_from_bufnr(buffer) }, DEADLINE_MS)
  assert(response and response.result, problem or vim.inspect(response))
end

function M.move_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, "no " .. text)
end

--- Each error as its rule and the text that it underlines, which shows whether the columns are right.
function M.errors(buffer)
  return function()
    return vim.tbl_map(function(it)
      return it.code .. ": " .. vim.api.nvim_buf_get_text(buffer, it.lnum, it.col, it.end_lnum, it.end_col, {})[1]
    end, vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR }))
  end
end

return M
