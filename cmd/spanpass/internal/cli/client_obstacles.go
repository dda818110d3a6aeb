package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/obstacles"
	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/csv"
	"github.com/spanpass/spanpass/internal/render/words"
)

func obstaclesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "obstacles VEHICLE",
		Short: "Rank the structures to rate and the places to survey that would open the main roads to a vehicle",
		Long: "Checks the vehicle on every main road of a running office. With --out it writes the list as tables\n" +
			"to fill in, which `spanpass import` takes back. A vehicle that gives no size is of legal size.\n\n" +
			vehicleHelp(),
		Example: "  spanpass obstacles crane.json --road I-70 --out todo\n  spanpass import todo/vehicle.json todo/ratings.csv",
		Args:    cobra.ExactArgs(1),
	}
	flags := command.Flags()
	road := flags.String("road", "", "keep to the roads of this number or `NAME`, such as I-70")
	by := flags.String("by", string(obstacles.ByTraffic), "rank by traffic or miles")
	out := flags.String("out", "", "write the tables and the vehicle into this `FOLDER`")
	return WithClient(command, func(command *cobra.Command, client *Client, args []string) error {
		v, err := readAxles(command, args[0])
		if err != nil {
			return err
		}
		list, err := findObstacles(command, client, v, url.Values{"road": {*road}, "by": {*by}})
		if err == nil && *out != "" {
			err = writeObstacles(command, list, *out)
		}
		if err != nil {
			return err
		}
		return Print(command, list, func(w io.Writer) { printObstacles(w, list) })
	})
}

func findObstacles(command *cobra.Command, client *Client, v vehicle.Vehicle, query url.Values) (obstacles.List, error) {
	body, err := json.Marshal(v)
	if err != nil {
		return obstacles.List{}, err
	}
	return Call[obstacles.List](command.Context(), client, post("/obstacles", query, body))
}

// writeObstacles replaces no file, since someone may have begun to fill it in.
func writeObstacles(command *cobra.Command, list obstacles.List, folder string) error {
	files, err := csv.ObstacleFiles(list)
	if err != nil {
		return err
	}
	toRate, toSurvey := list.Needs()
	rows := map[string]int{csv.RatingsFile: toRate, csv.VehicleFile: toRate, csv.SurveysFile: toSurvey}
	var wanted []input.File
	for _, file := range files {
		if rows[file.Name] == 0 {
			continue
		}
		file.Name = filepath.Join(folder, file.Name)
		if _, err := os.Stat(file.Name); !errors.Is(err, fs.ErrNotExist) {
			return BadInput(fmt.Errorf("%s is in the way: give --out a folder without it", file.Name))
		}
		wanted = append(wanted, file)
	}
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return BadInput(err)
	}
	for _, file := range wanted {
		if err := os.WriteFile(file.Name, file.Data, 0o600); err != nil {
			return err
		}
		fmt.Fprintln(command.ErrOrStderr(), "Wrote", file.Name)
	}
	return nil
}

func printObstacles(w io.Writer, list obstacles.List) {
	if len(list.Obstacles) > 0 {
		inColumns(w, func(w io.Writer) {
			fmt.Fprintln(w, "Place\tRoad\tNeeds\tTrucks a day\tMiles\tWhy")
			for _, o := range list.Obstacles {
				place := permit.BridgeVerdict{ID: o.ID, Place: o.Place}.Title()
				fmt.Fprintf(w, "%s\t%s\t%s\t%.0f\t%.1f\t%s\n",
					harmless(place), harmless(o.Road), o.Remedy(), o.TrucksPerDay, o.MilesOpened, harmless(o.Reason))
			}
		})
		fmt.Fprintln(w)
	}
	toRate, toSurvey := list.Needs()
	fmt.Fprintf(w, "%s in the way of %s, of %d checked: %d to rate, %d to survey. Of about %s, %s are open.\n",
		words.Count(len(list.Obstacles), "place"), harmless(list.Vehicle.Name), list.Places, toRate, toSurvey,
		words.Miles(list.Miles), words.Miles(list.OpenMiles))
}
