-- Drives the language server from Neovim's own client. `main.hulk` is open, with one error.

local function await(what, condition)
  assert(vim.wait(60000, condition, 20), "waited in vain for " .. what)
end

local function session()
  await("a diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local error = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_get_current_line()
  assert(line:sub(error.col + 1, error.end_col) == "true", vim.inspect(error))

  vim.api.nvim_buf_set_text(0, 0, error.col, 0, error.end_col, { "21" })
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("doble")
  local main = vim.api.nvim_get_current_win()
  vim.lsp.buf.hover()
  await("a hover", function() return #vim.api.nvim_list_wins() == 2 end)
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if window ~= main then
      local shown = table.concat(vim.fn.getbufline(vim.api.nvim_win_get_buf(window), 1, "$"), "\n")
      assert(shown:find("function doble(n: Number): Number", 1, true), shown)
      assert(shown:find("Doubles it.", 1, true), shown)
    end
  end

  vim.lsp.buf.rename("twice")
  await("the rename", function() return vim.api.nvim_get_current_line():find("twice") ~= nil end)
  vim.cmd("wall")
end

local ok, failure = pcall(session)
io.stdout:write(ok and "all is well" or failure, "\n")
vim.cmd(ok and "qall!" or "cquit")
