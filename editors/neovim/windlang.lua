-- For Neovim 0.11 or later. Put these lines in init.lua, or this file in the folder plugin/ beside it.
vim.filetype.add({ extension = { wind = "windlang", ipt = "windlang", cru = "windlang" } })
vim.lsp.config("windlang", { cmd = { "windlang", "lsp" }, filetypes = { "windlang" } })
vim.lsp.enable("windlang")
vim.lsp.inlay_hint.enable()
