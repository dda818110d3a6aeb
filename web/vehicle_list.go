package web

import (
	"net/url"

	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
)

var carrierField = field{name: "carrier", label: "Carrier"}

// carrier is the one that the person acts for. Staff name it in the form.
func (v *visit) carrier() string {
	if v.who.Staff() {
		return v.form.get(carrierField.name)
	}
	return v.who.Carrier
}

// savedVehicles is empty until staff have named a carrier.
func (v *visit) savedVehicles() ([]vehicle.Vehicle, error) {
	var saved []vehicle.Vehicle
	var err error
	if permit.CheckCarrier(v.carrier()) == nil {
		saved, err = v.Office.Fleets.List(v.ctx, v.who, v.carrier())
	}
	return saved, err
}

func (v *visit) listVehicles() error {
	saved, err := v.savedVehicles()
	if err != nil {
		return err
	}
	shown, paging := pageOfSize(v, saved, 12)
	return v.show(vehiclesPage(v.form, v.carrier(), shown, paging))
}

func (v *visit) removeVehicle() error {
	if err := v.Office.Fleets.Remove(v.ctx, v.who, v.carrier(), v.form.exact("name")); err != nil {
		return err
	}
	return v.redirect(withQuery("/vehicles", carrierField.name, v.carrier()), "The vehicle is removed.")
}

func applyWithPath(carrier, vehicleName string) string {
	return "/apply?" + url.Values{carrierField.name: {carrier}, savedVehicleField.name: {vehicleName}}.Encode()
}
