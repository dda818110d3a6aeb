package words

import "strings"

var american = strings.NewReplacer("analysing", "analyzing", "analysed", "analyzed", "centred", "centered",
	"modelled", "modeled")

// American respells a status, an event or a crossing for people. Their stored names keep the British spelling.
func American(name string) string { return american.Replace(name) }
