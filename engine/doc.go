// Package engine is the root of the bridge mathematics, a package to a subject. None of them reads a file or a clock.
//
// Units are kip and ft, with inches for sections and ksi for stress. Sagging moment is positive, and a rating factor
// of 1 or more passes.
//
// # A tour
//
// Two packages describe the question. A vehicle.Vehicle is a train of axles. A bridge.Model is spans, a
// cross-section and sections, which give either their capacities or what the plans show.
//
// Four answer parts of it:
//
//   - beam moves axles along simple and continuous spans, exactly. Start with beam.New and beam.Line.Envelope.
//   - girder turns a model into one girder's beam line, sections and staged dead loads: girder.Interior.
//   - distribution finds the share of an axle that a girder, a box or a strip of slab carries:
//     distribution.Geometry.Share.
//   - deck checks the slab under the wheels: deck.Punch and deck.NewStrip.
//
// Two give a verdict. rating.Prepare readies a model once, working out its capacities from the plans, and
// rating.Bridge.Rate then makes every check for a vehicle and gives the first way of crossing at which all pass.
// Each check keeps its equation and terms. For a bridge that has only an inventory record,
// screening.Screener.Screen gives a lower bound.
//
// Two stand apart. formula.Check holds a vehicle against the weight formulas, and critical.Weight finds the
// weight at which it would overstress a steel girder.
//
// # Bad input
//
// A function that returns an error validates the model, vehicle and options that it is given, unless its comment says
// otherwise. Data that is merely absent is no error: the check that needs it refers the bridge to an engineer.
//
// The other functions are the parts from which those are built, and trust their callers, as a slice does. Their
// comments state what they need, such as a valid vehicle or an index in range. Without it they panic, or give
// a figure that means nothing. The zero value of a type with unexported fields is not usable.
package engine
