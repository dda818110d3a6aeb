// Package testpdf reads a PDF as other programs do, with Poppler. Without it a test is skipped, or fails where CI is set.
package testpdf

import (
	"bytes"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"

	"github.com/spanpass/spanpass/internal/testkit"
)

func run(tb testing.TB, document []byte, program string, args ...string) []byte {
	tb.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") == "" {
		tb.Skipf("%s (poppler-utils) is not installed", program)
	}
	command := exec.CommandContext(tb.Context(), program, args...)
	command.Stdin = bytes.NewReader(document)
	output, err := command.Output()
	testkit.NoError(tb, err)
	return output
}

// Text is the document's text as it lies on the page, with each run of white space as one space.
// It saves the document in the folder that SPANPASS_SCREENSHOTS names, if it names one.
func Text(tb testing.TB, document []byte) string {
	tb.Helper()
	if dir := os.Getenv("SPANPASS_SCREENSHOTS"); dir != "" {
		testkit.NoError(tb, os.MkdirAll(dir, 0o750))
		testkit.NoError(tb, os.WriteFile(filepath.Join(dir, strings.ReplaceAll(tb.Name(), "/", "_")+".pdf"), document, 0o600))
	}
	return strings.Join(strings.Fields(string(run(tb, document, "pdftotext", "-layout", "-", "-"))), " ")
}

// Scan is what the QR code in the top right corner of the first page holds.
func Scan(tb testing.TB, document []byte) string {
	tb.Helper()
	corner := run(tb, document, "pdftoppm", "-png", "-singlefile", "-r", "200", "-x", "1225", "-y", "100", "-W",
		"400", "-H", "350", "-")
	bitmap := testkit.Must(gozxing.NewBinaryBitmapFromImage(testkit.Must(png.Decode(bytes.NewReader(corner)))))
	result, err := qrcode.NewQRCodeReader().Decode(bitmap, nil)
	testkit.NoError(tb, err)
	return result.GetText()
}
