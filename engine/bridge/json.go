package bridge

import "encoding/json"

// plainModel is a Model without its JSON methods.
type plainModel Model

// statedModel tells a dead load of 0 from one that is left out.
type statedModel struct {
	*plainModel
	DC2Klf *float64 `json:"dc2_klf,omitempty"`
	DWKlf  *float64 `json:"dw_klf,omitempty"`
}

// MarshalJSON writes NoDC2 and NoDW as loads of 0.
func (m Model) MarshalJSON() ([]byte, error) {
	if !m.NoDC2 && !m.NoDW {
		// Fingerprints depend on the order of the keys.
		return json.Marshal(plainModel(m))
	}
	stated := statedModel{plainModel: (*plainModel)(&m)}
	if m.DC2Klf != 0 || m.NoDC2 {
		stated.DC2Klf = &m.DC2Klf
	}
	if m.DWKlf != 0 || m.NoDW {
		stated.DWKlf = &m.DWKlf
	}
	return json.Marshal(stated)
}

// UnmarshalJSON sets NoDC2 and NoDW where the JSON states a load of 0.
func (m *Model) UnmarshalJSON(data []byte) error {
	stated := statedModel{plainModel: (*plainModel)(m)}
	err := json.Unmarshal(data, &stated)
	if klf := stated.DC2Klf; klf != nil {
		m.DC2Klf, m.NoDC2 = *klf, *klf == 0
	}
	if klf := stated.DWKlf; klf != nil {
		m.DWKlf, m.NoDW = *klf, *klf == 0
	}
	return err
}
