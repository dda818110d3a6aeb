package csv

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/spanpass/spanpass/engine/rating"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/obstacles"
)

// The names of the files that a list of obstacles downloads as.
const (
	RatingsFile = "ratings.csv"
	SurveysFile = "surveys.csv"
	VehicleFile = "vehicle.json"
)

// ObstacleFiles are the tables of ratings and surveys to fill in, and the vehicle that the ratings name.
// They import as they are once some rows have been filled in.
func ObstacleFiles(l obstacles.List) ([]input.File, error) {
	remarks := []string{"name", "road", "position", "trucks_a_day", "miles_opened", "why"}
	ratings := [][]string{append([]string{"bridge", "vehicle", "rating_factor", "crossing", "rated_on"}, remarks...)}
	surveys := [][]string{append([]string{"place", "under", "clearance_ft", "width_ft", "measured_on"}, remarks...)}
	for _, o := range l.Obstacles {
		if o.NeedsRating {
			ratings = append(ratings, obstacleRow(o, o.Key, l.Vehicle.Name, "", string(rating.Normal), ""))
		}
		if o.NeedsSurvey {
			surveys = append(surveys, obstacleRow(o, o.Key, yesOrNo(o.Under), "", "", ""))
		}
	}
	files := []input.File{{Name: RatingsFile}, {Name: SurveysFile}, {Name: VehicleFile}}
	var err error
	for i, rows := range [][][]string{ratings, surveys} {
		if files[i].Data, err = table(rows); err != nil {
			return nil, err
		}
	}
	files[2].Data, err = json.MarshalIndent(l.Vehicle, "", "  ")
	return files, err
}

func obstacleRow(o obstacles.Obstacle, cells ...string) []string {
	position := ""
	if o.Position != nil {
		position = fmt.Sprintf("%.5f, %.5f", o.Position.Lat, o.Position.Lon)
	}
	trucks, miles := strconv.FormatFloat(o.TrucksPerDay, 'f', 0, 64), strconv.FormatFloat(o.MilesOpened, 'f', 1, 64)
	return append(cells, o.Name, o.Road, position, trucks, miles, o.Reason)
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func table(rows [][]string) ([]byte, error) {
	var data bytes.Buffer
	err := Write(&data, rows)
	return data.Bytes(), err
}
