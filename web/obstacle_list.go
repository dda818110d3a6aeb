package web

import (
	"slices"

	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/obstacles"
	"github.com/spanpass/spanpass/internal/render/csv"
)

var (
	obstacleRoadField  = field{name: "road", label: "Road", hint: "Optional, such as I-70"}
	obstacleOrderField = field{name: "by", label: "Rank by"}

	obstacleOrders = []option{{string(obstacles.ByTraffic), "Truck traffic"}, {string(obstacles.ByMiles), "Miles opened"}}
)

type obstaclesView struct {
	*mapReach
	// list is nil until a vehicle has been checked.
	list *obstacles.List
}

// newObstaclesView offers the vehicles that the map does, and those that the office has imported for its ratings.
func (v *visit) newObstaclesView() (obstaclesView, error) {
	snapshot, err := v.Office.Snapshot(v.ctx, v.who)
	if err != nil {
		return obstaclesView{}, err
	}
	reach, err := v.newReach()
	if err != nil {
		return obstaclesView{}, err
	}
	for _, own := range snapshot.Registry.Vehicles {
		reach.offer("imported:"+own.Name, own.Name+", "+pounds(own.GrossKip()), own)
	}
	return obstaclesView{mapReach: reach}, nil
}

func (v *visit) showObstacles() error {
	view, err := v.newObstaclesView()
	if err != nil {
		return err
	}
	return v.show(obstaclesPage(view))
}

// findObstacles shows the list, or sends the file of it that the pressed button names.
func (v *visit) findObstacles() error {
	if err := v.keepUploadedVehicle(); err != nil {
		return err
	}
	view, err := v.newObstaclesView()
	if err != nil {
		return err
	}
	query := obstacles.Query{
		Vehicle: v.reachVehicle(view.mapReach), Road: v.form.get(obstacleRoadField.name),
		By: obstacles.Order(v.form.get(obstacleOrderField.name)),
	}
	if err := v.form.err(); err != nil {
		return v.showAgain(err, obstaclesPage(view))
	}
	list, err := v.Office.Obstacles(v.ctx, v.who, query)
	if err != nil {
		return v.showAgain(err, obstaclesPage(view))
	}
	if name := v.form.get("download"); name != "" {
		return v.downloadObstacles(list, name)
	}
	view.list = &list
	return v.show(obstaclesPage(view))
}

func (v *visit) downloadObstacles(list obstacles.List, name string) error {
	files, err := csv.ObstacleFiles(list)
	if err != nil {
		return err
	}
	file := files[max(0, slices.IndexFunc(files, func(f input.File) bool { return f.Name == name }))]
	if file.Name == csv.VehicleFile {
		return v.download(file.Name, "application/json", file.Data)
	}
	return v.download(file.Name, csvType, file.Data)
}

func mapOfObstacles(list obstacles.List) mapScene {
	var scene mapScene
	for _, o := range list.Obstacles {
		if o.Position != nil {
			pin := mapPin{Point: *o.Position, Kind: mapPinKind(o.Verdict), Title: capital(o.Title()), Text: o.Reason}
			scene.Pins = append(scene.Pins, pin)
		}
	}
	return scene
}
