//go:build js

// Command worker is the program inside the allocator's page. It passes JSON between the page's worker and package desk.
package main

import (
	"syscall/js"

	"github.com/robsat/robsat/web/internal/desk"
)

func main() {
	post := func(reply []byte) { js.Global().Call("postMessage", string(reply)) }
	js.Global().Set("onmessage", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go desk.Serve([]byte(args[0].Get("data").String()), post) // a handler must not block
		return nil
	}))
	post([]byte(`{"Ready": true}`))
	select {}
}
