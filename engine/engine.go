// Package engine is the root of the bridge mathematics, a package to a subject. None of them
// reads a file or a clock. Units are kip and ft, with inches for sections and ksi for stress.
// Sagging moment is positive, and a rating factor of 1 or more passes.
package engine

// Version changes whenever any result may change. It is part of every cache key and decision.
const Version = "2.0.0"
