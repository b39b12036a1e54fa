//go:build js && wasm

// The workbook program hands package workbook to JavaScript. It stands apart from the
// engine, so that only someone who opens an .xlsx file downloads it.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/kbesc/kbesc/internal/workbook"
)

func main() {
	// It answers as the engine does, so that the engine's worker can run it. Any call reads the bytes that come with it.
	js.Global().Set("kbescEngine", js.FuncOf(func(_ js.Value, args []js.Value) any {
		content := make([]byte, args[2].Length())
		js.CopyBytesToGo(content, args[2])
		table, err := workbook.Read(content)
		if err != nil {
			message, _ := json.Marshal(err.Error())
			return map[string]any{"json": `{"error":{"message":` + string(message) + `}}`}
		}
		text := js.Global().Get("Uint8Array").New(len(table.Text))
		js.CopyBytesToJS(text, table.Text)
		return map[string]any{"json": `{"value":{}}`, "bytes": text}
	}))
	select {}
}
