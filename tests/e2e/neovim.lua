-- Uses the language server in Neovim as a person would. `editors.test.js` runs this after the
-- manual's set-up, in a copy of `docs/example/graph` that has a client.

local PATIENCE_MS = 60000

---@param what string
---@param condition fun(): boolean
local function await(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 20), "gave up waiting for " .. what)
end

---@return string
local function hints()
  local labels = {}
  for _, hint in ipairs(vim.lsp.inlay_hint.get({ bufnr = 0 })) do
    if hint.inlay_hint.position.line == vim.fn.line(".") - 1 then
      table.insert(labels, hint.inlay_hint.label)
    end
  end
  return table.concat(labels)
end

---@return string
local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      local buffer = vim.api.nvim_win_get_buf(window)
      return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
    end
  end
  return ""
end

vim.cmd.edit("stock.graphql")
vim.fn.search("warehouse")
await("the hint of a hidden field", function() return hints() == "no contract" end)
vim.lsp.buf.hover()
await("the hover", function() return floating_text():find("Hidden from") ~= nil end)
vim.cmd.fclose()

vim.fn.search("available")
await("the hint of a visible field", function() return hints() == "public" end)
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action) return vim.startswith(action.title, "Hide from public") end,
})
await("the hint to follow the action", function() return hints() == "no contract" end)
assert(vim.fn.getline(".") == '  available: Boolean! @tag(name: "internal")', vim.fn.getline("."))

-- The change is not saved, and the client that it breaks is not open.
await("the client's diagnostic", function() return #vim.diagnostic.get() == 1 end)
vim.cmd("hide edit page.ts")
local function marked()
  local found = vim.diagnostic.get(0)[1]
  return found and vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
end
await("its place after an emoji", function() return marked() == "available" end)

vim.cmd("%substitute/available/name/")
await("the diagnostic to go", function() return #vim.diagnostic.get() == 0 end)
vim.fn.search("name")
vim.lsp.buf.definition()
await("the definition", function() return vim.fn.expand("%:t") == "catalog.graphql" end)
assert(vim.fn.expand("<cword>") == "name")

io.stdout:write("done")
