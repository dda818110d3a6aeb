package input

import _ "embed" // for the templates

var (
	//go:embed templates/vehicle.csv
	vehicleTemplate string
	//go:embed templates/batch.csv
	batchTemplate string
	//go:embed templates/restrictions.csv
	restrictionsTemplate string
	//go:embed templates/surveys.csv
	surveysTemplate string
	//go:embed templates/ratings.csv
	ratingsTemplate string
)

// Templates returns a table of each kind, with made-up rows to type over.
func Templates() []File {
	return []File{
		{Name: "vehicle.csv", Data: []byte(vehicleTemplate)},
		{Name: "batch.csv", Data: []byte(batchTemplate)},
		{Name: "restrictions.csv", Data: []byte(restrictionsTemplate)},
		{Name: "surveys.csv", Data: []byte(surveysTemplate)},
		{Name: "ratings.csv", Data: []byte(ratingsTemplate)},
	}
}
