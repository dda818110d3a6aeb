package audit

// Archive lets the benchmark, which lies outside the package, do the archiver's work for one event.
var Archive = (*Service).archive
