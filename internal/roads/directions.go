package roads

import (
	"fmt"
	"math"

	"github.com/spanpass/spanpass/internal/permit"
)

// directions gives a step wherever the road's name changes, or the path turns off at a junction.
func (g *graph) directions(pieces []piece) []permit.Direction {
	first := pieces[0]
	heading := g.heading(g.spotOn(first.arc, first.from))
	if first.arc.backward() {
		heading = heading.times(-1)
	}
	steps := []permit.Direction{{Text: fmt.Sprintf("Head %s on %s", compass(heading), g.wayOf(first.arc.edge()).title())}}
	exits := 0
	for i, p := range pieces {
		if i > 0 {
			if text := g.instruction(pieces[i-1].arc, p.arc, &exits); text != "" {
				steps = append(steps, permit.Direction{Text: text})
			}
		}
		steps[len(steps)-1].Miles += (p.to - p.from) / metresPerMile
	}
	for i := range steps {
		steps[i].Miles = hundredths(steps[i].Miles)
	}
	return append(steps, permit.Direction{Text: "Arrive on " + g.wayOf(pieces[len(pieces)-1].arc.edge()).title()})
}

// instruction is empty where a driver needs none. exits counts those passed on a roundabout.
func (g *graph) instruction(from, onto arc, exits *int) string {
	before, after := g.wayOf(from.edge()), g.wayOf(onto.edge())
	bend := g.bend(from, onto)
	rival, forks := g.straightestOther(from, onto)
	same := before.title() == after.title() || before.Name != "" && before.Name == after.Name
	switch {
	case onto == from.reverse():
		return "Turn around"
	case after.Roundabout:
		if !before.Roundabout {
			*exits = 0
		} else if forks {
			*exits++
		}
		return ""
	case before.Roundabout:
		return fmt.Sprintf("At the roundabout take exit %d onto %s", *exits+1, after.title())
	case forks && math.Abs(bend) >= 40:
		return fmt.Sprintf("Turn %s onto %s", side(bend), after.title())
	case forks && math.Abs(rival) < 40 && (after.Link || !same):
		return fmt.Sprintf("Keep %s onto %s", side(bend-rival), after.title())
	case same || after.Name+after.Ref == "":
		return ""
	case before.Link && after.Class <= trunk:
		return "Merge onto " + after.title()
	default:
		return "Continue onto " + after.title()
	}
}

// straightestOther is the least bend among the arcs that the path does not take.
func (g *graph) straightestOther(from, onto arc) (bend float64, found bool) {
	for _, other := range g.from(g.head(from)) {
		if other != onto && other != from.reverse() && g.drivable(other) {
			if b := g.bend(from, other); !found || math.Abs(b) < math.Abs(bend) {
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

func compass(heading vector) string {
	points := []string{"north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"}
	return points[int(math.Round(north.turnTo(heading)/45)+8)%8]
}
