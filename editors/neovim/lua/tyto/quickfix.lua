-- `:Tyto diagnostics`: pulls the diagnostics of the whole workspace into the quickfix list.

local server = require("tyto.server")

local M = {}

local TYPES = { "E", "W", "I" }

--- An edit cancels a pull. The server keeps its finished work, so each attempt gets further.
local MAX_ATTEMPTS = 50

--- The lines that the server saw: those of the buffer if it is loaded, else those on disk.
local function lines_of(path)
  local buffer = vim.fn.bufadd(path)
  if vim.api.nvim_buf_is_loaded(buffer) then
    return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  end
  local is_read, lines = pcall(vim.fn.readfile, path)
  return is_read and lines or {}
end

local function column_of(lines, position, encoding)
  if encoding == "utf-8" then
    return position.character + 1
  end
  return vim.str_byteindex(lines[position.line + 1] or "", encoding, position.character, false) + 1
end

local function add_items(items, report, encoding)
  -- A notebook's positions count within cells, which Neovim does not have.
  if not vim.startswith(report.uri, "file:") or vim.tbl_isempty(report.items or {}) then
    return
  end
  local path = vim.uri_to_fname(report.uri)
  local lines = encoding ~= "utf-8" and lines_of(path) or {}
  for _, diagnostic in ipairs(report.items) do
    -- Hints, such as unused names, only fade text.
    local kind = TYPES[diagnostic.severity or 1]
    if kind then
      local from, to = diagnostic.range.start, diagnostic.range["end"]
      local rule = diagnostic.code and (" [%s]"):format(diagnostic.code) or ""
      table.insert(items, {
        filename = path,
        lnum = from.line + 1,
        col = column_of(lines, from, encoding),
        end_lnum = to.line + 1,
        end_col = column_of(lines, to, encoding),
        type = kind,
        text = diagnostic.message:match("[^\n]*") .. rule,
      })
    end
  end
end

local function comes_before(a, b)
  if a.filename ~= b.filename then
    return a.filename < b.filename
  end
  if a.lnum ~= b.lnum then
    return a.lnum < b.lnum
  end
  return a.col < b.col
end

local function show(items)
  table.sort(items, comes_before)
  vim.fn.setqflist({}, " ", { title = "Tyto", items = items })
  vim.cmd("botright cwindow")
  vim.notify(("Tyto found %s problem%s"):format(#items == 0 and "no" or #items, #items == 1 and "" or "s"))
end

---@param done fun(reports: lsp.WorkspaceDocumentDiagnosticReport[])
local function pull(client, attempt, done)
  local function fail(cause)
    vim.notify(("Tyto could not check %s: %s"):format(client.root_dir or "the workspace", cause), vim.log.levels.ERROR)
  end
  -- With `once`, the server checks whatever `diagnosticMode` says, and does not hold the request open.
  local is_sent = client:request("workspace/diagnostic", { previousResultIds = {}, once = true }, function(err, result)
    if not err then
      done(result.items)
    elseif attempt < MAX_ATTEMPTS and err.code == vim.lsp.protocol.ErrorCodes.ServerCancelled then
      pull(client, attempt + 1, done)
    else
      fail(err.message)
    end
  end)
  if not is_sent then
    fail("the server has stopped. Run `:Tyto restart`.")
  end
end

function M.fill()
  local clients = server.clients()
  if #clients == 0 then
    return server.report_not_running()
  end
  vim.notify("Tyto is checking the workspace")
  local items, seen, pending = {}, {}, #clients
  for _, client in ipairs(clients) do
    pull(client, 1, function(reports)
      for _, report in ipairs(reports) do
        -- Nested project roots each have a server, and both report the inner files.
        if not seen[report.uri] then
          seen[report.uri] = true
          add_items(items, report, client.offset_encoding)
        end
      end
      pending = pending - 1
      if pending == 0 then
        show(items)
      end
    end)
  end
end

return M
