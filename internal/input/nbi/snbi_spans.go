package nbi

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/engine/screening"
)

var (
	// materials gives item 43A of a simple span.
	materials = wordTable("1 C01 C02 CR-T", "5 C03 C04 C05 CP-T", "3 S01 S02 S03 S04 S05 SX S-T", "7 T01 T02 T03 T04 TX T-T",
		"8 M01 M02 M-T", "9 A01 I01 I02 AI-T", "0 CX F01 F02 F03 FX P01 P02 PX X X-T")
	continuities = wordTable("simple 1", "continuous 2 3 C-T", "cantilever 4 5", "frame 6", "buried 7 7-T")
	// spanTypes gives item 43B. Any code that it lacks is of a type that cannot be screened.
	spanTypes = wordTable("1 S01 S02 S-T", "2 G01 G02 GB-T", "4 G03 G04 G05 G06 GT-T", "5 B02 BM-T", "6 B01 B03 BS-T",
		"22 G07 G08 GC-T", "7 F01 F02 F-T", "19 C-T P01 P02", "3 G09 G10", "21 B04", "9 T01", "10 T02 T03", "11 A01 A02",
		"12 A03 A04 A05", "13 L01", "14 L02", "15 M01", "16 M02", "17 M03")
)

const (
	timber      = "7"
	culvertType = "19"
	otherType   = "0"
	mixedTypes  = "20"
)

// spanSet is a set of spans in the 1995 guide's codes.
type spanSet struct {
	// role is M main, A approach, C culvert, V culvert extension or W widening.
	role           string
	material, form string
	// spans is zero where unknown.
	spans  int
	buried bool
}

func (s spanSet) screenable() bool {
	return s.material != "" && slices.Contains([]string{"1", "2", "4", "5", "6", "7", culvertType, "22"}, s.form)
}

// behavesAs reports whether screening treats two sets alike.
func (s spanSet) behavesAs(other spanSet) bool {
	traits := func(s spanSet) [4]bool {
		continuous := s.material == "2" || s.material == "4" || s.material == "6"
		return [4]bool{s.screenable(), s.form == culvertType, s.material == timber, continuous}
	}
	return traits(s) == traits(other)
}

func (b *snbiBridge) spanSet(values snbiValues, oneSpanInAll bool) spanSet {
	s := spanSet{material: b.legacy(values, "BSP04", materials)}
	if designation := values.code("BSP01"); designation != "" && strings.ContainsAny(designation[:1], "MACVW") {
		s.role = designation[:1]
	} else {
		b.unreadable(values, "BSP01")
	}
	spans, _ := b.measure(values, "BSP02", 9999)
	s.spans = int(spans)
	if spans != math.Trunc(spans) {
		b.unreadable(values, "BSP02")
	}
	continuity, code := b.legacy(values, "BSP05", continuities), values.code("BSP06")
	s.buried = continuity == "buried"
	continuous := continuity == "continuous" || continuity != "simple" && !oneSpanInAll
	isSteel, canBeContinuous := s.material == "3", slices.Contains([]string{"1", "3", "5"}, s.material)
	switch s.form = spanTypes[code]; {
	case code == "":
	case s.form == "", continuity == "cantilever", continuity == "continuous" && !canBeContinuous && s.spans != 1:
		s.form = otherType
	case s.form == "1" && isSteel: // it may be an orthotropic deck
		s.form = "8"
	case (s.form == "7" || code == "A01") && s.buried && (s.role == "C" || s.role == "V"):
		s.form = culvertType
	}
	if continuous && canBeContinuous {
		simple, _ := strconv.Atoi(s.material) // it is one of three digits
		s.material = strconv.Itoa(simple + 1)
	}
	return s
}

// readSpanSets fits any number of sets into the record's two. The second stands for all that differ from the first.
func (b *snbiBridge) readSpanSets(r *screening.Record) {
	oneSpanInAll := len(b.spanSets) == 1 && b.spanSets[0].code("BSP02") == "1"
	var sets []spanSet
	for _, values := range b.spanSets {
		s := b.spanSet(values, oneSpanInAll)
		sets = append(sets, s)
		if lines, given := b.optional(values, "BSP03"); given && lines <= 2 && s.form == "2" && s.role != "W" {
			r.NonRedundant = true
		}
	}
	if len(sets) == 0 {
		return
	}
	at := max(0, slices.IndexFunc(sets, func(s spanSet) bool { return s.role == "M" || s.role == "C" }))
	main, counted := sets[at], sets[at].spans > 0
	var second *spanSet
	r.MainMaterial, r.MainType, r.MainSpans = main.material, main.form, main.spans
	r.ApproachMaterial, r.ApproachType = "0", otherType
	for _, s := range slices.Delete(slices.Clone(sets), at, at+1) {
		switch s.role {
		case "A":
			r.ApproachSpans += max(1, s.spans)
		case "M", "C":
			r.MainSpans, counted = r.MainSpans+s.spans, counted && s.spans > 0
		}
		switch {
		case s.role != "A" && s.behavesAs(main):
		case second == nil, second.behavesAs(main):
			second = &s
		case !s.behavesAs(main) && !s.behavesAs(*second):
			second.form = mixedTypes
		}
	}
	if !counted {
		r.MainSpans = 0
	}
	if second != nil {
		r.ApproachMaterial, r.ApproachType = second.material, second.form
		if second.form == "" || second.form == otherType { // the guide's 0 would mean that there is no such set
			r.ApproachType = mixedTypes
		}
	}
	r.OnFill = r.OnFill || r.RoadwayWidthFt == 0 && !slices.ContainsFunc(sets, func(s spanSet) bool { return !s.buried })
}
