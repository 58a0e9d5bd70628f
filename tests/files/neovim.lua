-- Edits main.let through Neovim's own client: a quick fix, hover, completion, a rename and formatting.

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "still waiting for " .. what)
end

-- Asks about the place of the cursor.
local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return assert(answer.result, method .. " gives " .. vim.inspect(answer))
end

local function has_error()
  return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
end

local function edit()
  wait_for("the error", has_error)
  vim.fn.search("^total")
  local range = vim.lsp.util.make_range_params(0, "utf-16").range
  local fixes = ask("codeAction", { range = range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  wait_for("the error to go", function() return not has_error() end)

  vim.fn.search("total = 0")
  assert(ask("hover").contents.value:find("var total: int", 1, true))
  vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "sum" }), "utf-16")
  vim.fn.search("^sum")
  assert(ask("completion")[1].label == "sum")

  local edits = ask("formatting", { options = { tabSize = 4, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  vim.cmd("write")
end

local is_done, why = pcall(edit)
if not is_done then
  io.stderr:write(why)
end
vim.cmd(is_done and "quitall" or "cquit")
