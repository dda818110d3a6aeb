// Package nbi reads the National Bridge Inventory: as FHWA publishes it, and as spreadsheets save it.
package nbi

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/spanpass/spanpass/internal/input/table"
	"github.com/spanpass/spanpass/internal/input/text"
	"github.com/spanpass/spanpass/internal/permit"
)

// Limits on an inventory file.
const (
	MaxRecords       = 2_000_000
	MaxUnpackedBytes = 1 << 30
)

var errNotInventory = errors.New("this is not a bridge inventory: it has neither a header with FHWA's column names, " +
	"such as STRUCTURE_NUMBER_008, nor FHWA's fixed-width records")

// Read returns the structures in the order of the file, and warnings grouped by cause.
func Read(data []byte) ([]permit.Structure, []string, error) {
	c := newCollector()
	if err := c.readAny(data); err != nil {
		return nil, nil, err
	}
	return c.finish()
}

// Detect reports whether data is meant as an inventory, without reading its records.
func Detect(data []byte) bool {
	const head = 256 << 10
	if text.IsZip(data) {
		archive, err := table.OpenArchive(data, MaxUnpackedBytes)
		if err == nil && !table.IsWorkbook(archive) {
			return true // nothing else comes zipped, and Read says what is wrong with it
		}
	} else if data, _ = text.Decode(data[:min(len(data), head)]); isFixedWidth(data) {
		return true
	}
	_, err := table.Find(data, MaxUnpackedBytes, isHeader)
	return err == nil
}

func (c *collector) readAny(data []byte) error {
	if text.IsZip(data) {
		archive, err := table.OpenArchive(data, MaxUnpackedBytes)
		if err != nil {
			return err
		}
		if !table.IsWorkbook(archive) {
			return c.readArchive(archive)
		}
	}
	return c.readFile(data)
}

func (c *collector) readArchive(archive *zip.Reader) error {
	for _, entry := range archive.File {
		if entry.FileInfo().IsDir() || strings.HasPrefix(path.Base(entry.Name), ".") {
			continue
		}
		data, err := unpack(entry)
		if err != nil {
			return fmt.Errorf("%.100q cannot be unpacked: %w", entry.Name, err)
		}
		c.member = fmt.Sprintf("%.100s, ", entry.Name)
		if !Detect(data) {
			c.notes.add("Files of the archive that are not inventories were skipped", fmt.Sprintf("%.100q", entry.Name))
		} else if err := c.readFile(data); err != nil {
			return fmt.Errorf("%.100q: %w", entry.Name, err)
		}
	}
	if c.records == 0 {
		return errors.New("the archive holds no bridge inventory")
	}
	return nil
}

func unpack(entry *zip.File) ([]byte, error) {
	reader, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	data := make([]byte, entry.UncompressedSize64)
	if _, err := io.ReadFull(reader, data); err != nil {
		return nil, err
	}
	_, err = io.Copy(io.Discard, reader) // the checksum is compared at the end
	return data, err
}

func (c *collector) readFile(data []byte) (err error) {
	if !text.IsZip(data) {
		if data, err = text.Decode(data); err != nil {
			return err
		}
		if isFixedWidth(data) {
			return c.readFixedWidth(data)
		}
	}
	tables, err := table.Find(data, MaxUnpackedBytes, isHeader)
	if errors.Is(err, table.ErrNoHeader) {
		return errNotInventory
	}
	for i := 0; err == nil && i < len(tables); i++ {
		err = c.readTable(tables[i])
	}
	return err
}
