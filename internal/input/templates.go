package input

import _ "embed" // for the templates

var (
	//go:embed templates/vehicle.csv
	vehicleTemplate string
	//go:embed templates/batch.csv
	batchTemplate string
	//go:embed templates/restrictions.csv
	restrictionsTemplate string
)

// Templates returns vehicle.csv, batch.csv and restrictions.csv, with made-up rows to type over.
func Templates() []File {
	return []File{
		{"vehicle.csv", []byte(vehicleTemplate)},
		{"batch.csv", []byte(batchTemplate)},
		{"restrictions.csv", []byte(restrictionsTemplate)},
	}
}
