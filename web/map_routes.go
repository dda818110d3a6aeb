package web

import "github.com/spanpass/spanpass/internal/input"

func mapRoutes() []route {
	return []route{
		get("/map", signedIn, (*visit).showReach),
		post("/map", applicants, (*visit).findReach).taking(input.MaxDocumentBytes),
		get("/map/roads", signedIn, (*visit).sendRoads),
		get("/map/matches", officeReaders, (*visit).showMatches),
		get("/map/matches/correct", officeReaders, (*visit).showMatch),
		post("/map/matches/correct", staff, (*visit).correctMatch),
		get("/applications/{id}/route.gpx", signedIn, (*visit).downloadGPX),
		get("/applications/{id}/route.geojson", signedIn, (*visit).downloadGeoJSON),
	}
}
