"""`windlang lsp`, the language server. It only translates between the protocol and `runtime/assist`."""
