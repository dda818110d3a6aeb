package permit

// Point is a place in WGS 84 degrees.
type Point struct {
	Lat float64 `json:"lat"`
	Lon float64 `json:"lon"`
}

// Path is a route on the road network.
type Path struct {
	Miles      float64     `json:"miles"`
	Line       []Point     `json:"line"`
	Passages   []Passage   `json:"passages"`
	Directions []Direction `json:"directions,omitempty"`
	Detour     *Detour     `json:"detour,omitempty"`
	// Blocked is set where no way suits the vehicle. The path is then the one with
	// the fewest obstacles, so that its failing passages name what is in the way.
	Blocked bool `json:"blocked,omitempty"`
}

// Passage is one place where a path crosses a structure, goes under one, or meets a limit.
type Passage struct {
	// Key is the structure's, or "way/123" where the inventory holds none.
	Key      string `json:"key"`
	Under    bool   `json:"under,omitempty"`
	Name     string `json:"name,omitempty"`
	Position Point  `json:"position"`
	// Doubt says why an engineer must look, whatever the structure's record shows.
	Doubt string `json:"doubt,omitempty"`
	// Barred says which mapped limit or ban the vehicle breaks here.
	Barred string `json:"barred,omitempty"`
}

// Direction is one turn-by-turn step, and the distance to the next.
type Direction struct {
	Text  string  `json:"text"`
	Miles float64 `json:"miles"`
}

// Detour compares a path with the one that an ordinary truck would take.
type Detour struct {
	// Avoids holds the passages of the direct way that fail or need an engineer.
	Avoids     []Passage `json:"avoids"`
	AddedMiles float64   `json:"added_miles"`
}

// Match is the office's correction of where a structure lies on the road network.
type Match struct {
	Key string `json:"key"`
	// Carries and Above are OpenStreetMap way ids. With neither, the structure is on no mapped road.
	Carries []int64 `json:"carries,omitempty"`
	Above   []int64 `json:"above,omitempty"`
}
