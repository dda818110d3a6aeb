package permit

import "github.com/spanpass/spanpass/engine/rating"

// StatusNamed reads a status in its stored spelling or its US one. It leaves any other text as it is.
func StatusNamed[Text ~string](name Text) Status {
	if name == "analyzing" {
		return Analysing
	}
	return Status(name)
}

// CrossingNamed reads a crossing in its stored spelling or its US one. It leaves any other text as it is.
func CrossingNamed[Text ~string](name Text) rating.Crossing {
	if name == "centered" {
		return rating.Centred
	}
	return rating.Crossing(name)
}
