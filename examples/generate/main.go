// Command generate writes the roads and the inventory of the made-up county from one description, so that they agree.
package main

import (
	"errors"
	"log"
	"os"
)

func main() {
	err := errors.Join(os.WriteFile("inventory/county.txt", inventory(), 0o644),
		os.WriteFile("inventory/roads.osm.pbf", roads(), 0o644))
	if err != nil {
		log.Fatal(err)
	}
}
