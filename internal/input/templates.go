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
		{"vehicle.csv", []byte(vehicleTemplate)},
		{"batch.csv", []byte(batchTemplate)},
		{"restrictions.csv", []byte(restrictionsTemplate)},
		{"surveys.csv", []byte(surveysTemplate)},
		{"ratings.csv", []byte(ratingsTemplate)},
	}
}
