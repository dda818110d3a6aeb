package network

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/spanpass/spanpass/internal/roads/pbf"
)

var roadClasses = map[string]Class{
	"motorway": Motorway, "trunk": Trunk, "primary": Primary, "secondary": Secondary, "tertiary": Tertiary,
	"unclassified": Unclassified, "road": Unclassified, "residential": Residential,
	"living_street": Service, "service": Service, "track": Track,
}

func oneOf(value string, choices ...string) bool { return slices.Contains(choices, value) }

func set(value string) bool { return value != "" && value != "no" }

// readWay reads all of a way but its id and nodes, and reports whether it matters to a route.
func readWay(tags pbf.Tags) (Way, bool) {
	w := Way{
		Bridge:  set(tags.Get("bridge")) && tags.Get("man_made") != "bridge",
		Covered: set(tags.Get("tunnel")) || set(tags.Get("covered")),
	}
	layer, err := strconv.Atoi(tags.Get("layer"))
	switch {
	case err == nil:
		w.Layer = layer
	case w.Bridge:
		w.Layer = 1
	case set(tags.Get("tunnel")):
		w.Layer = -1
	}
	highway, link := strings.CutSuffix(tags.Get("highway"), "_link")
	roadClass, isRoad := roadClasses[highway]
	parking := oneOf(tags.Get("service"), "parking_aisle", "drive-through")
	switch {
	case isRoad && tags.Get("area") != "yes" && (!parking || w.Bridge):
		w.Class, w.Link = roadClass, link
		w.readRoad(tags)
	case oneOf(tags.Get("railway"), "rail", "light_rail", "tram", "narrow_gauge", "monorail", "subway", "disused", "preserved"):
		w.Class = Railway
	case oneOf(tags.Get("waterway"), "river", "stream", "canal", "drain", "ditch", "wadi", "tidal_channel"):
		w.Class = Waterway
	case w.Bridge || overhead(tags, w.Layer):
		w.Class, w.Bridge, w.Sidewalk = OtherOverhead, true, tags.Get("footway") == "sidewalk"
	default:
		return Way{}, false
	}
	w.Name, w.Ref = tags.Get("name"), strings.ReplaceAll(tags.Get("ref"), ";", ", ")
	for _, key := range []string{"alt_name", "old_name", "official_name", "name_1", "bridge:name", "old_ref"} {
		w.Aliases = strings.TrimSpace(w.Aliases + " " + tags.Get(key))
	}
	return w, true
}

// overhead reports whether something that is not tagged as a bridge may still span a road.
func overhead(tags pbf.Tags, layer int) bool {
	raised := layer > 0 || tags.Get("location") == "overhead"
	return tags.Get("man_made") == "gantry" || tags.Get("building") == "bridge" ||
		raised && (tags.Get("highway") != "" || oneOf(tags.Get("man_made"), "pipeline", "goods_conveyor"))
}

func (w *Way) readRoad(tags pbf.Tags) {
	w.Roundabout = oneOf(tags.Get("junction"), "roundabout", "circular")
	w.Toward = strings.ReplaceAll(cmp.Or(tags.Get("destination:ref"), tags.Get("destination"), tags.Get("destination:street")), ";", ", ")
	w.Rules = readRules(tags)
	switch oneWayTag(tags) {
	case "yes", "true", "1", "-1", "reverse":
		w.OneWay = true
	case "":
		w.OneWay = w.Roundabout || w.Class == Motorway
	case "reversible":
		w.Sometimes = "oneway=reversible"
	}
	if w.Ban == "" && tags.Get("hgv") == "" {
		for _, tag := range []pbf.Tag{{Key: "service", Value: "emergency_access"}, {Key: "hov", Value: "designated"}} {
			if tags.Get(tag.Key) == tag.Value {
				w.Ban = quote(tag)
			}
		}
	}
}

func oneWayTag(tags pbf.Tags) string {
	return cmp.Or(tags.Get("oneway:hgv"), tags.Get("oneway:motor_vehicle"), tags.Get("oneway"))
}

// reversed reports whether traffic runs against the order of the nodes.
func reversed(tags pbf.Tags) bool { return oneOf(oneWayTag(tags), "-1", "reverse") }

// readBarrier reports whether a node limits a truck.
func readBarrier(tags pbf.Tags) (Barrier, bool) {
	if len(tags) == 0 {
		return Barrier{}, false
	}
	kind := tags.Get("barrier")
	b := Barrier{Rules: readRules(tags), Overhead: oneOf(kind, "height_restrictor", "arch", "sally_port")}
	_, stated := accessTag(tags)
	switch {
	case !set(kind):
		// On a crossing or a signal, access tags speak of the path that meets the road.
		b.Rules = Rules{Limits: b.Limits}
	case stated || b.Overhead || oneOf(kind, "toll_booth", "border_control", "cattle_grid", "entrance", "kerb"):
	case strings.HasSuffix(kind, "gate") && kind != "kissing_gate":
		b.Local = "barrier=" + kind
	default:
		b.Ban = "barrier=" + kind
	}
	return b, b.Overhead || b.Restricts()
}

// readTurn reports whether a relation restricts a truck's turns. One that holds at some hours is taken to hold at all.
func readTurn(tags pbf.Tags) (only, applies bool) {
	if !oneOf(tags.Get("type"), "restriction", "restriction:hgv") {
		return false, false
	}
	for excepted := range strings.SplitSeq(tags.Get("except"), ";") {
		if strings.TrimSpace(excepted) == "hgv" {
			return false, false
		}
	}
	kind := cmp.Or(tags.Get("restriction:hgv"), tags.Get("restriction:motor_vehicle"), tags.Get("restriction"),
		tags.Get("restriction:hgv:conditional"), tags.Get("restriction:conditional"))
	only = strings.HasPrefix(kind, "only_")
	return only, (only || strings.HasPrefix(kind, "no_")) && !strings.Contains(kind, "_on_red")
}
