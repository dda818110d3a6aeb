package beam

// Direction is a direction of travel.
type Direction string

// Forward is from the start of the bridge to its end.
const (
	Forward  Direction = "forward"
	Backward Direction = "backward"
)

// Position is where a vehicle stands. Its front axle may be off the bridge.
type Position struct {
	FrontAxleFt float64   `json:"front_axle_ft"`
	Direction   Direction `json:"direction"`
}

// AxleFt is the station of an axle that follows the front one by behindFt.
func (p Position) AxleFt(behindFt float64) float64 {
	if p.Direction == Backward {
		return p.FrontAxleFt + behindFt
	}
	return p.FrontAxleFt - behindFt
}
