//go:build js && wasm

// The workbook program hands package workbook to JavaScript. It stands apart from the
// engine, so that only someone who opens an .xlsx file downloads it.
package main

import (
	"syscall/js"

	"github.com/kbesc/kbesc/internal/workbook"
)

func main() {
	// kbescWorkbook(Uint8Array) returns {sheet, text} or {error}.
	js.Global().Set("kbescWorkbook", js.FuncOf(func(_ js.Value, args []js.Value) any {
		content := make([]byte, args[0].Length())
		js.CopyBytesToGo(content, args[0])
		table, err := workbook.Read(content)
		if err != nil {
			return map[string]any{"error": err.Error()}
		}
		return map[string]any{"sheet": table.Sheet, "text": string(table.Text)}
	}))
	select {}
}
