package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strings"
)

// structure is one made-up record, in meters and metric tons. What is left out is that of a sound bridge.
type structure struct {
	id, carries, crosses string
	at                   xy
	// kind is items 43A and 43B, the material and the type.
	kind            string
	spans           int
	longest, length float64
	rating          float64
	width           float64
	// headroom is that of a road beneath.
	headroom                   float64
	status, posting, condition string
	// misplacedBy moves the recorded position north, as happens in real files.
	misplacedBy float64
}

const culvert = "1,19"

var structures = []structure{
	{
		id: "1001", carries: "Main Street", crosses: "Marrow River", at: xy{river, mainStreet}, kind: "4,02", spans: 3,
		longest: 30.5, length: 80.2, rating: 50,
	},
	{
		id: "1002", carries: "Mill Road", crosses: "Marrow River", at: xy{river, millRoad}, kind: "3,02", spans: 3,
		longest: 21.3, length: 65, rating: 35, width: 9.1,
	},
	{
		id: "1003", carries: "Iron Bridge Road", crosses: "Marrow River", at: xy{river, ironRoad}, kind: "3,10",
		spans: 1, longest: 64, length: 66, rating: 24, width: 6.7, status: "P", posting: "2",
	},
	{
		id: "1004", carries: "Ford Road", crosses: "Marrow River", at: xy{river, fordRoad}, kind: "1,04", spans: 5,
		longest: 12.2, length: 62, rating: 9, width: 7.3, status: "K", posting: "0", condition: "2",
	},
	{
		id: "1005", carries: "SR 9 EB", crosses: "Marrow River", at: xy{river, eastbound}, kind: "5,02", spans: 3,
		longest: 30, length: 91, rating: 92,
	},
	{
		id: "1006", carries: "SR 9 WB", crosses: "Marrow River", at: xy{river, westbound}, kind: "5,02", spans: 3,
		longest: 30, length: 91, rating: 92,
	},
	{
		id: "1007", carries: "SR 9 EB", crosses: "Orchard Road", at: xy{orchardRoad, eastbound}, kind: "5,02", spans: 1,
		longest: 22, length: 23, rating: 88, headroom: 3.96,
	},
	{
		id: "1008", carries: "SR 9 WB", crosses: "Orchard Road", at: xy{orchardRoad, westbound}, kind: "5,02", spans: 1,
		longest: 22, length: 23, rating: 88, headroom: 4.04,
	},
	{
		id: "1009", carries: "SR 9 EB", crosses: "Ferry Road", at: xy{ferryRoad, eastbound}, kind: "5,02", spans: 1,
		longest: 24, length: 25, rating: 86, headroom: 5.1,
	},
	{
		id: "1010", carries: "SR 9 WB", crosses: "Ferry Road", at: xy{ferryRoad, westbound}, kind: "5,02", spans: 1,
		longest: 24, length: 25, rating: 86, headroom: 5.2,
	},
	{
		id: "1011", carries: "SR 9 EB", crosses: "Valley Railroad", at: xy{railway, eastbound}, kind: "3,02", spans: 1,
		longest: 28, length: 29, rating: 84,
	},
	{
		id: "1012", carries: "SR 9 WB", crosses: "Valley Railroad", at: xy{railway, westbound}, kind: "3,02", spans: 1,
		longest: 28, length: 29, rating: 84,
	},
	{
		id: "1013", carries: "Quarry Road", crosses: "SR 9", at: xy{quarryRoad, highway}, kind: "6,05", spans: 2,
		longest: 34, length: 70, rating: 85, headroom: 5.05,
	},
	{
		id: "1014", carries: "Depot Road", crosses: "SR 9", at: xy{depotRoad, highway}, kind: "6,05", spans: 2,
		longest: 34, length: 70, rating: 85, headroom: 4.95,
	},
	{
		id: "1015", carries: "Main Street", crosses: "Valley Railroad", at: xy{railway, mainStreet}, kind: "5,02",
		spans: 1, longest: 27.4, length: 28.5, rating: 80,
	},
	{
		id: "1016", carries: "Quarry Road", crosses: "Elk Creek", at: xy{quarryRoad, elkCreek}, kind: culvert, spans: 2,
		longest: 3.7, length: 8, rating: 75,
	},
	{
		id: "1017", carries: "Orchard Road", crosses: "Elk Creek", at: xy{orchardRoad, elkCreek}, kind: culvert,
		spans: 3, longest: 3, length: 9.8, rating: 70,
	},
	{
		id: "1018", carries: "Ferry Road", crosses: "Sand Creek", at: xy{ferryRoad, sandCreek}, kind: "1,01", spans: 1,
		longest: 9, length: 10, rating: 48, width: 8.5, condition: "4",
	},
	{
		id: "1019", carries: "Depot Road", crosses: "Sand Creek", at: xy{depotRoad, sandCreek}, kind: "5,05", spans: 1,
		longest: 15, length: 16, rating: 82,
	},
	{
		id: "1020", carries: "Ridge Road", crosses: "Dry Wash", at: xy{-2800, ridgeRoad}, kind: culvert, spans: 2,
		longest: 3, length: 6.7, rating: 60, misplacedBy: 300,
	},
}

// bridgesOn lists the bridges of the road that keeps to one value on an axis. Culverts do not show on the map.
func bridgesOn(axis int, value float64, tags string) []span {
	var spans []span
	for _, s := range structures {
		road := strings.TrimSuffix(strings.TrimSuffix(s.carries, " EB"), " WB")
		if s.at[axis] == value && strings.HasSuffix(tags, road) && s.kind != culvert {
			spans = append(spans, span{s.at, s.length, bridgeTags})
		}
	}
	return spans
}

const header = "STATE_CODE_001,STRUCTURE_NUMBER_008,RECORD_TYPE_005A,ROUTE_PREFIX_005B,ROUTE_NUMBER_005D,FEATURES_DESC_006A," +
	"FACILITY_CARRIED_007,LOCATION_009,MIN_VERT_CLR_010,LAT_016,LONG_017,ADT_029,DESIGN_LOAD_031,OPEN_CLOSED_POSTED_041," +
	"STRUCTURE_KIND_043A,STRUCTURE_TYPE_043B,APPR_KIND_044A,APPR_TYPE_044B,MAIN_UNIT_SPANS_045,APPR_SPANS_046,HORR_CLR_MT_047," +
	"MAX_SPAN_LEN_MT_048,STRUCTURE_LEN_MT_049,ROADWAY_WIDTH_MT_051,VERT_CLR_OVER_MT_053,VERT_CLR_UND_REF_054A,VERT_CLR_UND_054B," +
	"DECK_COND_058,SUPERSTRUCTURE_COND_059,SUBSTRUCTURE_COND_060,CULVERT_COND_062,OPR_RATING_METH_063,OPERATING_RATING_064," +
	"SERVICE_UND_042B,POSTING_EVAL_070,TRAFFIC_DIRECTION_102,PERCENT_ADT_TRUCK_109\n"

func inventory() []byte {
	file := bytes.NewBufferString(header)
	for _, s := range structures {
		route, direction, beneath, overhead := "4,00000", 2, "N", 99.99
		if strings.HasPrefix(s.carries, "SR 9") {
			route, direction = "3,00009", 1
		}
		service := 5 // a waterway
		switch {
		case s.headroom > 0:
			beneath, service = "H", 1
		case s.at[0] == railway:
			service = 2
		}
		if strings.HasSuffix(s.kind, ",10") {
			overhead = 4.6 // the bracing of a through truss
		}
		width, condition := cmp.Or(s.width, 11), cmp.Or(s.condition, "7")
		roadway, conditions := width, strings.Repeat(condition+",", 3)+"N"
		if s.kind == culvert {
			roadway, conditions = 0, "N,N,N,"+condition
		}
		p := bend(xy{s.at[0], s.at[1] + s.misplacedBy}).Point()
		fmt.Fprintf(file,
			"99,%s,1,%s,'%s','%s','Made-up Example "+
				"County',%g,%s,%s,4000,5,%s,%s,0,00,%d,0,%g,%g,%g,%g,%g,%s,%g,%s,1,%g,%d,%s,%d,10\n",
			s.id, route, s.crosses, s.carries, overhead, sexagesimal(p.Lat), sexagesimal(p.Lon), cmp.Or(s.status,
				"A"), s.kind, s.spans,
			width, s.longest, s.length, roadway, overhead, beneath, s.headroom, conditions, s.rating, service,
			cmp.Or(s.posting, "5"), direction)
	}
	return file.Bytes()
}

// sexagesimal writes degrees, minutes, seconds and hundredths, without a sign.
func sexagesimal(degrees float64) string {
	hundredths := int(math.Round(math.Abs(degrees) * 360_000))
	return fmt.Sprintf("%d%02d%04d", hundredths/360_000, hundredths/6000%60, hundredths%6000)
}
