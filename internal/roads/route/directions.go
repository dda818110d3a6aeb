package route

import (
	"fmt"
	"math"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/roads/network"
)

// directions gives a step wherever the road's name changes, or the path turns off at a junction.
func (g *graph) directions(pieces []piece) []permit.Direction {
	first := pieces[0]
	heading := g.Heading(g.SpotOn(first.arc, first.from))
	if first.arc.Backward() {
		heading = heading.Times(-1)
	}
	steps := []permit.Direction{{Text: fmt.Sprintf("Head %s on %s", compass(heading), g.WayOf(first.arc.Edge()).Title())}}
	exits := 0
	for i, p := range pieces {
		if i > 0 {
			if text := g.instruction(pieces[i-1].arc, p.arc, &exits); text != "" {
				steps = append(steps, permit.Direction{Text: text})
			}
		}
		steps[len(steps)-1].Miles += (p.to - p.from) / network.MetersPerMile
	}
	for i := range steps {
		steps[i].Miles = hundredths(steps[i].Miles)
	}
	return append(steps, permit.Direction{Text: "Arrive on " + g.WayOf(pieces[len(pieces)-1].arc.Edge()).Title()})
}

// instruction is empty where a driver needs none. exits counts those passed on a roundabout.
func (g *graph) instruction(from, onto network.Arc, exits *int) string {
	before, after := g.WayOf(from.Edge()), g.WayOf(onto.Edge())
	bend := g.Bend(from, onto)
	rival, forks := g.straightestOther(from, onto)
	same := before.Title() == after.Title() || before.Name != "" && before.Name == after.Name
	switch {
	case onto == from.Reverse():
		return "Turn around"
	case after.Roundabout:
		if !before.Roundabout {
			*exits = 0
		} else if forks {
			*exits++
		}
		return ""
	case before.Roundabout:
		return fmt.Sprintf("At the roundabout take exit %d onto %s", *exits+1, after.Title())
	case forks && math.Abs(bend) >= 40:
		return fmt.Sprintf("Turn %s onto %s", side(bend), after.Title())
	case forks && math.Abs(rival) < 40 && (after.Link || !same):
		return fmt.Sprintf("Keep %s onto %s", side(bend-rival), after.Title())
	case same || after.Name+after.Ref == "":
		return ""
	case before.Link && after.Class <= network.Trunk:
		return "Merge onto " + after.Title()
	default:
		return "Continue onto " + after.Title()
	}
}

// straightestOther is the least bend among the arcs that the path does not take.
func (g *graph) straightestOther(from, onto network.Arc) (bend float64, found bool) {
	for _, other := range g.From(g.Head(from)) {
		if other != onto && other != from.Reverse() && g.Drivable(other) {
			if b := g.Bend(from, other); !found || math.Abs(b) < math.Abs(bend) {
				bend, found = b, true
			}
		}
	}
	return bend, found
}

func side(bend float64) string {
	if bend < 0 {
		return "left"
	}
	return "right"
}

func compass(heading network.Vector) string {
	points := []string{"north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"}
	return points[int(math.Round(network.North.TurnTo(heading)/45)+8)%8]
}
