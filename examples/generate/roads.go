package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/spanpass/spanpass/internal/roads/sketch"
)

// The county is laid out square, in meters, and then bent. Lines have a node every step, and meet where those coincide.
type xy = sketch.XY

const step = 100

// Where the roads run from west to east.
const (
	ridgeRoad  = 4300
	highway    = 3000
	westbound  = highway + 12
	eastbound  = highway - 12
	millRoad   = 1200
	mainStreet = 0
	ironRoad   = -1800
	fordRoad   = -3200
	elkCreek   = -950
	sandCreek  = 2050
)

// Where they run from south to north.
const (
	quarryRoad  = -4000
	orchardRoad = -1500
	river       = 50
	ferryRoad   = 1500
	railway     = 2600
	depotRoad   = 4000
)

func bend(p xy) xy {
	return xy{math.Round(p[0] + 260*math.Sin(p[1]/1100)), math.Round(p[1] + 180*math.Sin(p[0]/1500))}
}

type county struct{ sketch.Sketch }

func (c *county) way(tags string, points ...xy) {
	bent := make([]xy, len(points))
	for i, p := range points {
		bent[i] = bend(p)
	}
	c.Way(tags, bent...)
}

// line draws a way along one axis. Each span on it is a way of its own.
func (c *county) line(tags string, from, to xy, spans ...span) {
	axis := 0
	if from[0] == to[0] {
		axis = 1
	}
	along := func(distance float64) xy {
		p := from
		p[axis] += math.Copysign(distance, to[axis]-from[axis])
		return p
	}
	spans = slices.Concat(spans, bridgesOn(1-axis, from[1-axis], tags))
	run, covered := []xy{from}, 0.0
	for d := float64(step); d <= math.Abs(to[axis]-from[axis]); d += step {
		for _, s := range spans {
			if start := math.Abs(s.at[axis]-from[axis]) - s.length/2; d-step <= start && start < d {
				covered = start + s.length
				c.way(tags, append(run, along(start))...)
				c.way(tags+", "+s.tags, along(start), along(covered))
				run = []xy{along(covered)}
			}
		}
		if d > covered {
			run = append(run, along(d))
		}
	}
	c.way(tags, run...)
}

// span is a length of a line with tags of its own.
type span struct {
	at     xy
	length float64
	tags   string
}

const bridgeTags = "bridge=yes, layer=1"

func roads() []byte {
	var c county
	c.line("waterway=river, name=Marrow River", xy{river, 5050}, xy{river, -4050})
	c.line("waterway=stream, name=Elk Creek", xy{-5550, elkCreek}, xy{river, elkCreek})
	c.line("waterway=stream, name=Sand Creek", xy{5550, sandCreek}, xy{river, sandCreek})
	c.line("railway=rail, name=Valley Railroad", xy{railway, -4000}, xy{railway, 5000},
		span{xy{railway, millRoad}, 24, bridgeTags}, span{xy{railway, ironRoad}, 24, bridgeTags})

	c.line("highway=motorway, ref=SR 9", xy{-5500, eastbound}, xy{5500, eastbound})
	c.line("highway=motorway, ref=SR 9", xy{5500, westbound}, xy{-5500, westbound})
	c.interchange(quarryRoad, "Quarry Road")
	c.interchange(depotRoad, "Depot Road")

	c.line("highway=primary, name=Main Street", xy{-5500, mainStreet}, xy{5500, mainStreet})
	c.line("highway=secondary, name=Mill Road", xy{quarryRoad, millRoad}, xy{depotRoad, millRoad},
		span{xy{railway, millRoad}, 60, `maxheight=14'6"`})
	c.line("highway=tertiary, name=Iron Bridge Road", xy{quarryRoad, ironRoad}, xy{depotRoad, ironRoad})
	c.line("highway=tertiary, name=Ford Road", xy{quarryRoad, fordRoad}, xy{depotRoad, fordRoad})
	c.line("highway=unclassified, name=Ridge Road", xy{quarryRoad, ridgeRoad}, xy{orchardRoad, ridgeRoad})
	c.line("highway=unclassified, name=Summit Road", xy{ferryRoad, ridgeRoad}, xy{depotRoad, ridgeRoad})
	for x, tags := range []string{
		"secondary, name=Quarry Road", "tertiary, name=Orchard Road", "tertiary, name=Ferry Road", "secondary, name=Depot Road",
	} {
		at := []float64{quarryRoad, orchardRoad, ferryRoad, depotRoad}[x]
		c.line("highway="+tags, xy{at, -3800}, xy{at, 4800})
	}
	// The inventory has no record of this bridge.
	c.line("highway=unclassified, name=Farm Lane", xy{-2700, ironRoad}, xy{-2700, mainStreet},
		span{xy{-2700, elkCreek}, 12, bridgeTags})
	c.town(quarryRoad, "Alder", "Birch", "Cedar", "Elm")
	c.town(depotRoad, "Hazel", "Larch", "Maple", "Willow")
	return c.PBF()
}

func (c *county) interchange(x float64, road string) {
	const ramp = "highway=motorway_link, oneway=yes, destination="
	c.way(ramp+road, xy{x - 400, eastbound}, xy{x - 250, highway - 60}, xy{x, highway - 100})
	c.way(ramp+"SR 9 East", xy{x, highway - 100}, xy{x + 250, highway - 60}, xy{x + 400, eastbound})
	c.way(ramp+road, xy{x + 400, westbound}, xy{x + 250, highway + 60}, xy{x, highway + 100})
	c.way(ramp+"SR 9 West", xy{x, highway + 100}, xy{x - 250, highway + 60}, xy{x - 400, westbound})
}

func (c *county) town(x float64, streets ...string) {
	for i, offset := range []float64{-600, -300, 300, 600} {
		c.line(fmt.Sprintf("highway=residential, name=%s Street", streets[i]), xy{x - 600, offset}, xy{x + 600, offset})
		c.line(fmt.Sprintf("highway=residential, name=%s Avenue", streets[i]), xy{x + offset, -600}, xy{x + offset, 600})
	}
}
