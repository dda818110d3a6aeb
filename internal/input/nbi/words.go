package nbi

import (
	"regexp"
	"strings"

	"github.com/spanpass/spanpass/internal/input/text"
)

// codeWords gives the codes for the words that an export such as InfoBridge's has in their place.
// The words are the coding guide's names for the codes, as keys without their underscores.
var codeWords = func() [itemCount]map[string]string {
	materials := wordTable("0 other othermaterial notapplicable", "1 concrete", "2 concretecontinuous", "3 steel",
		"4 steelcontinuous", "5 prestressedconcrete", "6 prestressedconcretecontinuous", "7 woodortimber wood timber",
		"8 masonry",
		"9 aluminumwroughtironorcastiron aluminumwroughtironcastiron aluminum")
	types := wordTable("0 other notapplicable", "1 slab", "2 stringermultibeamorgirder stringermultibeamgirder",
		"3 girderandfloorbeamsystem", "4 teebeam", "5 boxbeamorgirdersmultiple", "6 boxbeamorgirderssingleorspread",
		"7 frame frameexceptframeculverts", "8 orthotropic", "9 trussdeck", "10 trussthru trussthrough", "11 archdeck",
		"12 archthru archthrough", "13 suspension", "14 stayedgirder", "15 movablelift", "16 movablebascule",
		"17 movableswing",
		"18 tunnel", "19 culvert culvertincludesframeculverts", "20 mixedtypes", "21 segmentalboxgirder", "22 channelbeam")
	conditions := wordTable("N notapplicable na", "9 excellent excellentcondition", "8 verygood verygoodcondition",
		"7 good goodcondition",
		"6 satisfactory satisfactorycondition", "5 fair faircondition", "4 poor poorcondition", "3 serious seriouscondition",
		"2 critical criticalcondition", "1 imminentfailure imminentfailurecondition", "0 failed failedcondition")
	return [itemCount]map[string]string{
		mainMaterial: materials, approachMaterial: materials, mainType: types, approachType: types,
		deckCondition: conditions, superstructureCondition: conditions, substructureCondition: conditions,
		culvertCondition: conditions,
		recordType: wordTable("1 on routeonstructure routecarriedonthestructure",
			"2 under singleroutegoesunderthestructure"),
		routePrefix: wordTable("1 interstate interstatehighway", "2 usnumberedhighway ushighway", "3 statehighway",
			"4 countyhighway",
			"5 citystreet", "6 federallandsroad", "7 statelandsroad", "8 other"),
		designLoad: wordTable("0 unknown otherorunknown", "1 h10 m9 m9h10 m9orh10", "2 h15 m135 m135h15 m135orh15",
			"3 hs15 ms135 ms135hs15 ms135orhs15", "4 h20 m18 m18h20 m18orh20", "5 hs20 ms18 ms18hs20 ms18orhs20",
			"6 hs20mod ms18mod ms18modhs20mod ms18modorhs20mod", "7 pedestrian", "8 railroad",
			"9 hs25 hs25orgreater ms225 ms225hs25 ms225orhs25 ms225orgreaterhs25orgreater", "A hl93", "B greaterthanhl93",
			"C other"),
		status: wordTable("A open opennorestriction", "B postingrecommended openpostingrecommendedbutnotlegallyimplemented",
			"D opentemporaryshoring", "E opentemporarystructure", "G newstructurenotyetopentotraffic",
			"K closed bridgeclosedtoalltraffic closedtoalltraffic", "P posted postedforload",
			"R postedforotherloadcapacityrestriction"),
		serviceUnder: wordTable("0 other", "1 highway highwaywithorwithoutpedestrian", "2 railroad", "3 pedestrianbicycle",
			"4 highwayrailroad", "5 waterway", "6 highwaywaterway", "7 railroadwaterway", "8 highwaywaterwayrailroad",
			"9 reliefforwaterway"),
		underFeature: wordTable("H highway highwaybeneathstructure", "R railroad railroadbeneathstructure",
			"N featurenotahighwayorrailroad"),
		ratingMethod: wordTable("0 fieldevaluationanddocumentedengineeringjudgment", "1 loadfactor loadfactorlf",
			"2 allowablestress allowablestressas", "3 loadandresistancefactor loadandresistancefactorlrfr", "4 loadtesting",
			"5 noratinganalysisperformed noratinganalysisorevaluationperformed"),
		posting: wordTable("5 equaltoorabovelegalloads"),
		trafficDirection: wordTable("0 highwaytrafficnotcarried", "1 1waytraffic", "2 2waytraffic",
			"3 onelanebridgefor2waytraffic"),
	}
}()

// wordTable takes lines of a code and the words for it.
func wordTable(lines ...string) map[string]string {
	table := map[string]string{}
	for _, line := range lines {
		fields := strings.Fields(line)
		for _, words := range fields[1:] {
			table[words] = fields[0]
		}
	}
	return table
}

var codeThenWords = regexp.MustCompile(`^(\d{1,2}|[A-Za-z]) *(?: - |: |– ) *\pL`)

// coded gives a cell with the code in place of its words, as in "Tee Beam" or "4 - Tee Beam".
// Words that are not known stay, and so cannot be read.
func (i item) coded(cell string) string {
	if len(cell) < 2 || len(cell) == 2 && cell[0] <= '9' || codeWords[i] == nil {
		return cell
	}
	cell = unwrap(cell)
	if code, known := codeWords[i][strings.ReplaceAll(text.Key(cell), "_", "")]; known {
		return code
	}
	if match := codeThenWords.FindStringSubmatch(cell); match != nil {
		return match[1]
	}
	return cell
}
