// Package distribution finds the share of a vehicle that one girder carries.
package distribution

// Edition picks among Bae and Oliva's equations for overload vehicles.
// The empty edition takes the larger of those in range.
type Edition string

// The editions: report CFIRE 02-03, and the later journal manuscript.
const (
	Edition2009 Edition = "2009"
	Edition2011 Edition = "2011"
)
