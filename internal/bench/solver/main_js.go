package main

import "syscall/js"

// main offers respond to JavaScript as a global function.
func main() {
	js.Global().Set("respond", js.FuncOf(func(_ js.Value, args []js.Value) any { return respond(args[0].String()) }))
	select {}
}

func processorMilliseconds() float64 {
	usage := js.Global().Get("process").Call("cpuUsage")
	return (usage.Get("user").Float() + usage.Get("system").Float()) / 1e3
}
