package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/spanpass/spanpass/internal/input/measure"
	"github.com/spanpass/spanpass/internal/input/text"
)

// OpenArchive opens a zip file that unpacks to at most limit bytes. The sizes that it declares
// can be trusted, since archive/zip reads no entry beyond its own.
func OpenArchive(data []byte, limit int64) (*zip.Reader, error) {
	const maxEntries = 1000
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("the workbook or archive is damaged or cut short: %w", err)
	}
	if len(archive.File) > maxEntries {
		return nil, fmt.Errorf("the archive holds more than %d files", maxEntries)
	}
	left := uint64(limit)
	for _, entry := range archive.File {
		if entry.UncompressedSize64 > left {
			return nil, fmt.Errorf("it unpacks to more than the limit of %d MiB", limit>>20)
		}
		left -= entry.UncompressedSize64
	}
	return archive, nil
}

// IsWorkbook tells an xlsx file from any other zip archive.
func IsWorkbook(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(entry *zip.File) bool {
		return strings.EqualFold(entry.Name, "[Content_Types].xml")
	})
}

// contain turns a panic of the workbook library, on a malformed file, into an error.
func contain(read func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("the workbook is damaged")
		}
	}()
	return read()
}

func findInWorkbook(data []byte, limit int64, isHeader func([]string) bool) (tables []Table, err error) {
	archive, err := OpenArchive(data, limit)
	if err != nil {
		return nil, err
	}
	if !IsWorkbook(archive) {
		return nil, errors.New("this is a zip archive or OpenDocument file; give the table as .xlsx or CSV")
	}
	err = contain(func() error {
		// With both limits equal the library makes no temporary files, so there is nothing to close.
		book, err := excelize.OpenReader(bytes.NewReader(data),
			excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
		if err != nil {
			return fmt.Errorf("the workbook cannot be read: %w", err)
		}
		tables, err = findInSheets(book, isHeader)
		return err
	})
	return tables, err
}

func findInSheets(book *excelize.File, isHeader func([]string) bool) ([]Table, error) {
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, fmt.Errorf("the workbook cannot be read: %w", err)
	}
	var tables []Table
	var others []string
	for _, sheet := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(sheet); err == nil && !visible {
			others = append(others, sheet)
			continue
		}
		t, err := locate(sheetRows(book, sheet), isHeader)
		if errors.Is(err, ErrNoHeader) {
			if len(t.Titles) > 0 {
				others = append(others, sheet)
			}
			continue
		} else if err != nil {
			return nil, err
		}
		t.Sheet, t.dates1904 = sheet, properties.Date1904 != nil && *properties.Date1904
		tables = append(tables, t)
	}
	if len(tables) == 0 {
		return nil, ErrNoHeader
	}
	for i := range tables {
		tables[i].OtherSheets = others
	}
	return tables, nil
}

// sheetRows yields stored values, not displayed ones, which a cell's format may have rounded.
func sheetRows(book *excelize.File, sheet string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var rows *excelize.Rows
		err := contain(func() (err error) {
			rows, err = book.Rows(sheet)
			return err
		})
		for number, more := 1, true; err == nil && more; number++ {
			row := Row{Number: number}
			err = contain(func() (err error) {
				more = rows.Next()
				if !more {
					return rows.Error()
				}
				row.Cells, err = rows.Columns(excelize.Options{RawCellValue: true})
				return err
			})
			if len(row.Cells) > MaxColumns {
				err = fmt.Errorf("row %d has more than %d columns", number, MaxColumns)
			}
			for i, cell := range row.Cells {
				row.Cells[i] = text.Trim(cell)
			}
			if err == nil && !row.blank() && !yield(row, nil) {
				return
			}
		}
		if err != nil {
			yield(Row{}, fmt.Errorf("sheet %q: %w", sheet, err))
		}
	}
}

// Date reads a cell as YYYY-MM-DD. A workbook stores a date as a count of days.
func (t Table) Date(cell string) (string, error) {
	const firstSerial, lastSerial = 20_000, 2_958_465 // the years 1954 to 9999
	if serial, err := strconv.ParseFloat(cell, 64); err == nil && serial >= firstSerial && serial <= lastSerial {
		if t.Sheet == "" {
			return "", fmt.Errorf("%.40q is a spreadsheet's count of days; format the column as a date and save it again", cell)
		}
		day, err := excelize.ExcelDateToTime(serial, t.dates1904)
		return day.Format(time.DateOnly), err
	}
	return measure.Date(cell)
}
