-- What a user does in Neovim, one scenario a run. The files are in neovim.e2e.mjs.

local t = dofile(vim.fs.dirname(arg[0]) .. "/harness.lua")

local scenarios = {}

local function quickfix()
  return vim.tbl_map(function(item)
    local name = vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":t")
    return ("%s:%d:%d %s %s"):format(name, item.lnum, item.col, item.type, item.text:match("%[[%w-]+%]$"))
  end, vim.fn.getqflist())
end

local function health_report()
  vim.cmd("checkhealth tyto")
  return t.text()
end

function scenarios.diagnostics()
  local buffer = t.open("broken.py")
  t.eventually(t.errors(buffer), { "unresolved-reference: missing" })
  vim.cmd("%s/missing/len/")
  t.eventually(t.errors(buffer), {})
end

function scenarios.hover()
  t.open("main.py")
  t.move_to("weigh(")
  vim.cmd.normal("K")
  local function floating_text()
    local window = vim.b.lsp_floating_preview
    return window and t.text(vim.api.nvim_win_get_buf(window)) or ""
  end
  t.eventually_contains(floating_text, "def weigh(grams: int) -> Parcel")
  t.contains(floating_text(), "Put it on the scales.")
end

function scenarios.definition()
  local function jump_from(text)
    t.open("main.py")
    t.move_to(text)
    vim.lsp.buf.definition()
  end
  local function place()
    return { vim.fn.expand("%:t"), vim.fn.expand("<cword>") }
  end
  jump_from("weigh(")
  t.eventually(place, { "parcels.py", "weigh" })
  jump_from("print(")
  t.eventually(place, { "builtins.pyi", "print" })
end

function scenarios.hints()
  local buffer = t.open("main.py")
  vim.lsp.inlay_hint.enable(true)
  t.eventually(function()
    return vim.tbl_map(function(found)
      local hint = found.inlay_hint
      local label = type(hint.label) == "string" and { { value = hint.label } } or hint.label
      local before = vim.fn.getline(hint.position.line + 1):sub(1, hint.position.character)
      return before .. "|" .. vim.iter(label):map(function(part)
        return part.value
      end):join("")
    end, vim.lsp.inlay_hint.get({ bufnr = buffer }))
  end, { 'print("🦉📦"); box|: Parcel', 'print("🦉📦"); box = weigh(|grams=' })
end

function scenarios.completion()
  t.open("main.py")
  vim.o.completeopt = "menu"
  -- The menu opens when the answer arrives, so Insert mode must last until then.
  vim.keymap.set("i", "<F5>", function()
    t.eventually_contains(t.text, "postage")
  end)
  vim.api.nvim_feedkeys(vim.keycode('Go"🦉📦"; box.posta<C-x><C-o><F5><Esc>'), "tx", false)
  t.equal(vim.fn.getline("$"), '"🦉📦"; box.postage')
end

function scenarios.rename()
  local buffer = t.open("main.py")
  t.move_to("weigh(")
  vim.lsp.buf.rename("measure")
  t.eventually(function()
    return t.text(buffer)
  end, 'from parcels import measure\n\nprint("🦉📦"); box = measure(250)')
  t.contains(t.text(vim.fn.bufnr("parcels.py")), "def measure(grams: int)")
end

function scenarios.other_buffer()
  local main = t.open("main.py")
  t.open("parcels.py")
  vim.cmd("%s/grams: int/grams: str/")
  t.eventually(t.errors(main), { "invalid-argument-type: 250" })
  vim.cmd("%s/grams: str/grams: int/")
  t.eventually(t.errors(main), {})
end

function scenarios.new_module()
  local buffer = t.open("waiting.py")
  t.eventually(t.errors(buffer), { "import-not-found: stamps" })
  vim.fn.writefile({ "PRICE = 1" }, "stamps.py")
  t.eventually(t.errors(buffer), {})
end

function scenarios.quickfix()
  local buffer = t.open("main.py")
  vim.cmd("Tyto diagnostics")
  t.eventually(quickfix, { "broken.py:1:19 E [unresolved-reference]", "waiting.py:1:8 E [import-not-found]" })
  t.told("Tyto found 2 problems")

  -- Neovim pulls diagnostics only for a buffer that is shown.
  vim.cmd.cclose()
  vim.api.nvim_set_current_buf(buffer)
  -- Imports of the two files show when the server has noticed that they are gone.
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, { "import broken", "import waiting", "missing" })
  t.eventually(t.errors(buffer), { "unresolved-reference: missing" })
  vim.fn.delete("broken.py")
  vim.fn.delete("waiting.py")
  t.eventually(t.errors(buffer), { "import-not-found: broken", "import-not-found: waiting", "unresolved-reference: missing" })
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, { "# import broken", "# import waiting", "# missing" })
  t.eventually(t.errors(buffer), {})

  vim.cmd("Tyto diagnostics")
  t.told("Tyto found no problems")
  t.equal(quickfix(), {})
end

function scenarios.quickfix_in_utf16()
  vim.lsp.config("tyto", { capabilities = { general = { positionEncodings = { "utf-16" } } } })
  scenarios.quickfix()
  t.equal(vim.lsp.get_clients()[1].offset_encoding, "utf-16")
end

function scenarios.settings()
  vim.lsp.config("tyto", { settings = { tyto = { configuration = { rules = { ["unresolved-reference"] = "warn" } } } } })
  local buffer = t.open("broken.py")
  t.eventually(function()
    return vim.diagnostic.count(buffer)
  end, { [vim.diagnostic.severity.WARN] = 1 })
end

function scenarios.environment()
  t.wait_for_project(t.open("main.py"))
  vim.cmd("Tyto environment")
  t.contains(t.text(), "Python version\n  3.12")
  t.contains(t.text(), "shop/.venv")
end

function scenarios.health()
  t.wait_for_project(t.open("main.py"))
  local report = health_report()
  t.contains(report, "OK tyto ")
  t.contains(report, "Python version: 3.12")
  t.equal(report:match("ERROR") or report:match("WARNING"), nil)
end

function scenarios.missing_server()
  vim.lsp.config("tyto", { cmd = { "tyto-is-not-here", "server" } })
  vim.cmd.edit("main.py")
  t.told("`tyto-is-not-here` was not found. Install Tyto")
  t.contains(health_report(), "ERROR Tyto cannot start")
end

function scenarios.crash()
  local launch = { "/bin/sh", "-c", 'echo $$ > server.pid; exec "$@"', "sh" }
  vim.lsp.config("tyto", { cmd = vim.list_extend(launch, vim.lsp.config.tyto.cmd) })
  local buffer = t.open("broken.py")
  vim.uv.kill(tonumber(vim.fn.readfile("server.pid")[1]), "sigkill")
  t.told("Tyto's server stopped (signal 9). `:Tyto log` shows why, and `:Tyto restart`")
  vim.cmd("%s/missing/absent/")
  vim.cmd("Tyto restart")
  t.eventually(t.errors(buffer), { "unresolved-reference: absent" })
end

function scenarios.restart()
  local buffer = t.open("main.py")
  local old = vim.lsp.get_clients()[1].id
  vim.cmd("Tyto restart")
  -- A server that is slow to stop is still listed when the command returns.
  t.eventually(function()
    return vim.lsp.get_client_by_id(old) == nil
  end, true)
  t.wait_for_server(buffer)
  t.equal(t.messages, {})
end

function scenarios.commands_without_server()
  vim.cmd("Tyto diagnostics")
  t.told("Tyto is not running. Open a Python file")
  vim.cmd("Tyto frobnicate")
  t.told(":Tyto takes one of: diagnostics, environment, log, restart")
  t.equal(vim.fn.getcompletion("Tyto e", "cmdline"), { "environment" })
  vim.cmd("Tyto log")
  t.equal(vim.fn.expand("%:t"), "lsp.log")
end

scenarios[arg[1]]()
print("finished " .. arg[1])
