package permit

// Role says what an account may do.
type Role string

// The roles.
const (
	Carrier       Role = "carrier"
	Engineer      Role = "engineer"
	Auditor       Role = "auditor"
	Administrator Role = "administrator"
)

// System is the actor of the steps that no person takes. No account may have this name.
const System = "spanpass"

// Person is who asks. The zero value may do nothing.
type Person struct {
	Name string `json:"name"`
	Role Role   `json:"role"`
	// Carrier is the company that a person in the carrier role acts for.
	Carrier string `json:"carrier,omitempty"`
}

// Staff reports whether the person may rule on applications and keep the office's records.
func (p Person) Staff() bool { return p.Role == Engineer || p.Role == Administrator }

// SeesAll reports whether the person may read every carrier's applications and the office's records.
func (p Person) SeesAll() bool { return p.Staff() || p.Role == Auditor }

// Sees reports whether the person may read a carrier's applications.
func (p Person) Sees(carrier string) bool { return p.SeesAll() || p.ActsFor(carrier) }

// ActsFor reports whether the person may apply, answer and withdraw in a carrier's name.
func (p Person) ActsFor(carrier string) bool {
	return p.Staff() || p.Role == Carrier && p.Carrier != "" && p.Carrier == carrier
}
