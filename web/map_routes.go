package web

import (
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

func mapRoutes() []route {
	return []route{
		get("/map", permit.SignedIn, (*visit).showReach),
		post("/map", permit.Applicants, (*visit).findReach).taking(input.MaxDocumentBytes),
		get("/map/roads", permit.SignedIn, (*visit).sendRoads),
		get("/map/places", permit.SignedIn, (*visit).sendPlaces),
		get("/map/matches", permit.OfficeReaders, (*visit).showMatches),
		get("/map/matches/correct", permit.OfficeReaders, (*visit).showMatch),
		post("/map/matches/correct", permit.Staff, (*visit).correctMatch),
		get("/applications/{id}/route.gpx", permit.SignedIn, (*visit).downloadGPX),
		get("/applications/{id}/route.geojson", permit.SignedIn, (*visit).downloadGeoJSON),
	}
}
