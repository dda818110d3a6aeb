package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input/table"
)

const maxVehicleRows = 2000

// vehicleSheets finds a vehicle's table in whichever way it is laid out, or returns table.ErrNoHeader.
func vehicleSheets(f File) ([]sheet, error) {
	layouts := []func() ([]sheet, error){
		func() ([]sheet, error) { return vehicleWords.sheets(f, MaxDocumentBytes, maxVehicleRows, isAxleHeader) },
		func() ([]sheet, error) {
			return oneRowWords.sheets(f, MaxDocumentBytes, maxVehicleRows, isOneRowHeader)
		},
		func() ([]sheet, error) { return turnedSheets(f) },
	}
	for _, find := range layouts {
		if sheets, err := find(); !errors.Is(err, table.ErrNoHeader) {
			return sheets, err
		}
	}
	return nil, table.ErrNoHeader
}

// explainNoHeader names the heading that keeps a row from being the header, such as "Weight per side".
func explainNoHeader(f File) error {
	_, err := vehicleWords.sheets(f, MaxDocumentBytes, maxVehicleRows, func(cells []string) bool {
		found := vehicleWords.topicsOf(cells)
		return slices.ContainsFunc(ofAxlesOrGroup, func(t *topic) bool { return found[t] }) &&
			slices.ContainsFunc(cells, func(cell string) bool { return weighty.MatchString(keyOf(cell)) }) && len(cells) > 1
	})
	if err == nil {
		return table.ErrNoHeader
	}
	return err
}

var firstAxle = regexp.MustCompile(`(?i)^((axle|group) *#? *)?1$|^steer`)

// beginsAcross reports whether a row is the first of a table that has one axle a column.
func beginsAcross(cells []string) bool {
	const fewestCells = 3
	if len(cells) < fewestCells || cells[2] == "" {
		return false
	}
	col, known := vehicleWords.recognise(cells[0])
	return known && slices.Contains(ofAxlesOrGroup, col.topic) || cells[0] == "" && firstAxle.MatchString(cells[1])
}

// turnedSheets reads the tables that have one axle a column as if they had one a row.
func turnedSheets(f File) ([]sheet, error) {
	tables, err := table.Find(f.Data, MaxDocumentBytes, beginsAcross)
	if err != nil {
		return nil, err
	}
	var sheets []sheet
	for _, t := range tables {
		rows, err := t.All(maxVehicleRows, MaxDocumentBytes)
		if err != nil {
			return nil, err
		}
		if t.Header.Cells[0] == "" {
			t.Header.Cells[0] = "Axle"
		}
		across := []table.Row{t.Header}
		for _, row := range slices.DeleteFunc(rows, isRule) {
			if isAcross(row) {
				across = append(across, row)
			} else {
				t.Titles = append(t.Titles, row)
			}
		}
		if len(across) > table.MaxColumns {
			return nil, fmt.Errorf("the table has more than %d rows", table.MaxColumns)
		}
		turned := table.Turn(across)
		t.Header = turned[0]
		if !isAxleHeader(t.Header.Cells) {
			continue
		}
		s, err := vehicleWords.sheet(t, turned[1:])
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, s)
	}
	if len(sheets) == 0 {
		return nil, table.ErrNoHeader
	}
	return sheets, nil
}

// isAcross tells a row that holds something for each axle from a label with its value.
func isAcross(row table.Row) bool {
	col, known := vehicleWords.recognise(row.Cell(0))
	if known && col.topic != countColumn && col.topic != notesColumn {
		return slices.Contains(ofAxlesOrGroup, col.topic)
	}
	return len(row.Filled()) > 2 && !slices.ContainsFunc(row.Cells[1:], isFact) || row.Cell(1) == "" && len(row.Filled()) == 2
}

// A vehicle may also be one row under the headings of a batch.
var (
	oneRowWords = newVocabulary(slices.Concat(wholeVehicle,
		[]*topic{weightColumns, spacingColumns, axleGapsColumns})...).forLoads()

	isOneRowHeader = oneRowWords.header(weightColumns, spacingColumns)
)

func readOneRow(s *sheet) (vehicle.Vehicle, error) {
	if len(s.rows) != 1 {
		return vehicle.Vehicle{}, fmt.Errorf("%s: with a column for each axle, the vehicle must be one row",
			s.Place(s.Header))
	}
	t, c := axleTable{sheet: s}, s.read(s.rows[0])
	t.vehicle.Axles = c.axles()
	for _, fact := range wholeVehicle {
		t.readFact(c, t.column(fact), c.text(fact))
	}
	if c.err != nil {
		return vehicle.Vehicle{}, c.err
	}
	if err := t.readTitles(); err != nil {
		return vehicle.Vehicle{}, err
	}
	return t.vehicle, t.checkTotals()
}
