// Package browser drives a real Chromium, for the tests of the report and of the allocator's page.
package browser

import (
	"context"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/robsat/robsat/internal/testing/testenv"
)

// Tab is one tab of a browser that ends with the test.
type Tab struct{ context.Context }

// Open starts a browser.
func Open(t *testing.T) Tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Need(t, "chromium")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 4*time.Minute) // waiting for an element has no other end
	t.Cleanup(cancel)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	return Tab{ctx}
}

// Do takes some steps, and ends the test if one fails.
func (b Tab) Do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b, steps...); err != nil {
		t.Fatal(err)
	}
}

// Evaluate returns the value of a script.
func Evaluate[T any](b context.Context, script string) T {
	return testenv.Must(chromedp.Run(b, chromedp.Evaluate[T](script)))
}

// Text returns what the first element that matches shows.
func (b Tab) Text(selector string) string {
	return Evaluate[string](b, fmt.Sprintf("document.querySelector(%q).innerText", selector))
}

// Count returns how many elements match.
func (b Tab) Count(selector string) int {
	return Evaluate[int](b, fmt.Sprintf("document.querySelectorAll(%q).length", selector))
}

// Cells returns the body of a table.
func (b Tab) Cells(table string) [][]string {
	const script = "[...document.querySelectorAll(%q)].map(row => [...row.cells].map(cell => cell.textContent))"
	return Evaluate[[][]string](b, fmt.Sprintf(script, table+" tbody tr"))
}
