package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spanpass/spanpass/internal/input/measure"
)

// The columns that say which axle or group a row is.
var (
	axleColumn = &topic{headings: "axle axle_no axle_number axle_num axle_id axle_nos axle_numbers axle_name " +
		"axle_line line no number"}
	groupColumn = &topic{headings: "group axle_group group_no group_number group_name axle_set"}
	typeColumn  = &topic{headings: "type axle_type group_type axle_group_type configuration config axle_configuration"}
	partColumn  = &topic{headings: "position axle_position part"}
	notesColumn = &topic{headings: "notes note"}
	countColumn = &topic{headings: "axles number_of_axles no_of_axles no_axles num_axles axle_count count qty quantity " +
		phrases("axles number_of_axles no_of_axles", "in_group per_group")}
)

// The columns of weights and distances.
var (
	weightColumn     = &topic{"weight load wt mass weights loaded loaded_weight laden", measure.Kip}
	eachWeightColumn = &topic{"weight_per_axle " +
		phrases("axle each_axle per_axle", "weight load wt mass weights loads") + " " +
		phrases("weight load wt", "per_axle each each_axle axle"), measure.Kip}
	groupWeightColumn = &topic{phrases("group axle_group total_group", "weight load wt") + " " +
		phrases("weight load", "per_group of_group") + " group_total group_total_weight", measure.Kip}

	spacingColumn = &topic{"spacing axle_spacing spacings axle_spacings", measure.Foot}
	spacingAhead  = &topic{phrases("spacing axle_spacing distance", "from to",
		"previous previous_axle prev prev_axle prior_axle preceding_axle axle_ahead"), measure.Foot}
	groupAhead = &topic{phrases("spacing distance gap", "from_previous_group to_previous_group from_prev_group "+
		"from_group_ahead between_groups") + " group_spacing", measure.Foot}
	spacingBehind = &topic{phrases("spacing axle_spacing distance", "to", "next next_axle axle_behind next_group"),
		measure.Foot}
	fromFrontColumn = &topic{phrases("distance position offset", "from",
		"front_axle front first_axle steer steer_axle axle_N") +
		" cumulative_distance cumulative_spacing", measure.Foot}
	withinColumn = &topic{phrases("spacing axle_spacing spacings", "within_group in_group within inside_group") + " " +
		phrases("internal inner group_internal intra_group within_group in_group", "spacing axle_spacing"), measure.Foot}
	spreadColumn = &topic{"group_spread group_length spread axle_spread", measure.Foot}
	gapsColumn   = &topic{"wheel_gaps wheel_gap gauge gage axle_gauge track", measure.Foot}
)

// What holds for the whole vehicle, as a column or a label.
var (
	nameColumn   = &topic{headings: "vehicle vehicle_name truck"}
	heightColumn = &topic{"height ht hgt oah " + phrases("overall vehicle total", "height ht"), measure.Foot}
	widthColumn  = &topic{"width wd wid wdth oaw " + phrases("overall vehicle total", "width wd"), measure.Foot}
	lengthColumn = &topic{"length len lgth lg oal " + phrases("overall vehicle total", "length len"), measure.Foot}
	grossColumn  = &topic{"gross gross_weight gross_wt gross_vehicle_weight total_weight gvw gcw", measure.Kip}
	totalAxles   = &topic{headings: "total_axles total_number_of_axles"}
	wheelbase    = &topic{"wheelbase overall_wheelbase total_wheelbase total_spacing outer_bridge", measure.Foot}

	wholeVehicle = []*topic{nameColumn, heightColumn, widthColumn, lengthColumn, grossColumn, totalAxles, wheelbase}
)

var (
	labelColumns   = []*topic{axleColumn, groupColumn, typeColumn, partColumn, notesColumn}
	weightTopics   = []*topic{weightColumn, eachWeightColumn, groupWeightColumn}
	spacingTopics  = []*topic{spacingColumn, spacingAhead, groupAhead, spacingBehind, fromFrontColumn}
	ofAxlesOrGroup = slices.Concat(labelColumns, []*topic{countColumn}, weightTopics, spacingTopics,
		[]*topic{withinColumn, spreadColumn, gapsColumn})

	vehicleWords = newVocabulary(slices.Concat(ofAxlesOrGroup, wholeVehicle)...).forLoads()
)

// isAxleHeader requires a weight, and a spacing or a name for the row.
func isAxleHeader(cells []string) bool {
	found := vehicleWords.topicsOf(cells)
	has := func(topics ...*topic) bool {
		return slices.ContainsFunc(topics, func(t *topic) bool { return found[t] })
	}
	return has(weightTopics...) && (has(spacingTopics...) || has(axleColumn, groupColumn)) ||
		found[grossColumn] && has(spacingTopics...) && has(groupColumn, countColumn, typeColumn)
}

// firstOf returns the column of the first topic that the table has, or else an absent one.
func (t *axleTable) firstOf(topics []*topic) column {
	return t.column(topics[max(0, slices.IndexFunc(topics, t.has))])
}

func (t *axleTable) weights() column  { return t.firstOf(weightTopics) }
func (t *axleTable) spacings() column { return t.firstOf(spacingTopics) }

// settleColumns gives the headings that depend on their neighbors their meaning, and refuses two of a kind.
func (t *axleTable) settleColumns() error {
	betweenGroups := t.has(groupAhead) || strings.Contains(keyOf(t.column(spacingBehind).heading), "group")
	if betweenGroups && !t.has(withinColumn) && strings.HasPrefix(keyOf(t.column(spacingColumn).heading), "axle") {
		t.retitle(spacingColumn, withinColumn)
	}
	ofGroups := t.has(groupColumn) || t.has(countColumn) || t.has(typeColumn)
	if ofGroups && !t.has(groupWeightColumn) && t.grossVaries() {
		t.retitle(grossColumn, groupWeightColumn)
	}
	if t.has(weightColumn) && t.has(eachWeightColumn) {
		return twoColumns(t.column(weightColumn), t.column(eachWeightColumn))
	}
	for _, other := range spacingTopics {
		if t.has(other) && other != t.spacings().topic && other != fromFrontColumn {
			return errors.New("there are two columns of spacings; keep one")
		}
	}
	if col := t.column(fromFrontColumn); col.number > 1 {
		return fmt.Errorf("the column %.60q must measure from the first axle", col.heading)
	}
	return nil
}

func (t *axleTable) retitle(from, to *topic) {
	col := t.column(from)
	col.topic = to
	t.columns[to], t.columns[from] = []column{col}, nil
}

// grossVaries reports whether a column such as "Total weight" holds something else for each row.
func (t *axleTable) grossVaries() bool {
	seen := map[string]bool{}
	for _, row := range t.rows {
		if cell := row.Cell(t.column(grossColumn).at); startsWithDigit(cell) {
			seen[cell] = true
		}
	}
	return len(seen) > 1
}
