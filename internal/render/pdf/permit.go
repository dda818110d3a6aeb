// Package pdf writes the permit that a driver carries.
package pdf

import (
	"fmt"
	"image/color"
	"io"
	"strconv"
	"strings"

	"github.com/boombuler/barcode/qr"

	"github.com/spanpass/spanpass/internal/permit"
	"github.com/spanpass/spanpass/internal/render/words"
)

const (
	codeSize   = 92.0
	labelWidth = 100.0
)

// Permit writes an approved permit. It refuses one that has ended or is suspended, so that
// no paper says more than the office stands behind.
func Permit(w io.Writer, dossier permit.Dossier, c permit.Case, verifyURL string) error {
	switch {
	case dossier.Status != permit.Approved || dossier.Decision == nil:
		return permit.Refuse(permit.Conflict, "there is no permit to print: the application is %s", dossier.Status)
	case dossier.Suspended():
		return permit.Refuse(permit.Conflict, "the permit is suspended. %s", dossier.Flag.Reason)
	}
	s := newSheet()
	s.pdf.SetTitle("Permit "+dossier.ID, false)
	s.pdf.SetLang("en-US")
	s.pdf.SetCreationDate(dossier.UpdatedAt)
	s.pdf.SetModificationDate(dossier.UpdatedAt)
	if err := s.code(verifyURL); err != nil {
		return err
	}
	s.terms(dossier, c)
	s.vehicle(dossier.Application())
	if dossier.Analysis.AreaWide {
		s.exceptions(dossier.Verdicts())
	} else {
		s.crossings(dossier.Verdicts())
	}
	s.directions(c.Path)
	s.footers(dossier.ID, verifyURL)
	return s.pdf.Output(w)
}

// code draws the QR code in the top right corner, as squares, which stay sharp on any printer.
func (s *sheet) code(url string) error {
	code, err := qr.Encode(url, qr.M, qr.Auto)
	if err != nil {
		return fmt.Errorf("make the permit's QR code: %w", err)
	}
	count := code.Bounds().Dx()
	module, left := codeSize/float64(count), pageWidth-margin-codeSize
	const overlap = 1.04 // closes the hairlines that viewers leave between squares
	for row := range count {
		for column := range count {
			if color.GrayModel.Convert(code.At(column, row)).(color.Gray).Y == 0 {
				s.pdf.Rect(left+float64(column)*module, margin+float64(row)*module, module*overlap, module*overlap, "F")
			}
		}
	}
	const caption = "Is it valid? Scan here."
	s.draw(left+(codeSize-s.width(caption, smallStyle))/2, margin+codeSize+9, caption, smallStyle)
	return nil
}

func (s *sheet) terms(dossier permit.Dossier, c permit.Case) {
	const beside = textWidth - codeSize - 10
	a, decision, zone := dossier.Application(), dossier.Decision, c.Policy.Zone()
	s.row(cell{c.Policy.Office, beside, plainStyle})
	s.row(cell{"Overweight permit", beside, titleStyle})
	s.row(cell{dossier.ID, beside, headingStyle})
	s.row(cell{fmt.Sprintf("Valid from %s to the end of %s (%s)", a.Travel.From, a.Travel.To, zone), beside, strongStyle})
	s.row(cell{"Carry this permit in the cab. It holds only for this vehicle, at no more than these weights and sizes, and while it has not been suspended or revoked.", beside, plainStyle})
	s.y = max(s.y, margin+codeSize+14)

	s.heading("Terms")
	s.field("Carrier", dossier.Carrier)
	s.field("Reference", dossier.Reference)
	s.field("Permit", string(a.Permit))
	s.field("Load", a.Load)
	s.field("Route", routeInWords(a, c))
	escorts := strings.Join(decision.Escorts, "; ")
	if escorts == "" {
		escorts = "None"
	}
	s.field("Escorts", escorts)
	s.field("Fee", words.Dollars(decision.FeeUSD))
	by := "automatically"
	if len(decision.By) > 0 {
		by = "by " + strings.Join(decision.By, " and ")
	}
	s.field("Approved", decision.At.In(zone).Format("2006-01-02 15:04 MST")+", "+by)
}

func (s *sheet) field(label, value string) {
	if value != "" {
		s.row(cell{label, labelWidth, strongStyle}, cell{value, textWidth - labelWidth + cellGap, plainStyle})
	}
}

func routeInWords(a permit.Application, c permit.Case) string {
	switch {
	case a.AreaWide():
		return "All roads, with the exceptions below"
	case c.Path != nil && len(c.Path.Line) > 0:
		from, to := c.Path.Line[0], c.Path.Line[len(c.Path.Line)-1]
		return fmt.Sprintf("%.1f miles from %.5f, %.5f to %.5f, %.5f, by the directions below", c.Path.Miles, from.Lat, from.Lon, to.Lat, to.Lon)
	case a.Route.Corridor != "":
		return "Corridor " + a.Route.Corridor + ", over the bridges below and no others"
	default:
		return "Over the bridges below and no others"
	}
}

func (s *sheet) vehicle(a permit.Application) {
	v := a.Vehicle
	s.heading("Vehicle")
	s.field("Name", v.Name)
	s.field("Gross weight", words.Pounds(v.GrossKip()))
	s.field("Size", fmt.Sprintf("%s high, %s wide, %s long", words.FeetAndInches(v.HeightFt), words.FeetAndInches(v.WidthFt), words.FeetAndInches(v.LengthFt)))
	axleRow := func(st style, number, weight, spacing, gaps string) {
		s.row(cell{number, labelWidth, st}, cell{weight, 90, st}, cell{spacing, 140, st}, cell{gaps, textWidth - labelWidth - 230, st})
	}
	s.reserve(40)
	axleRow(strongStyle, "Axle", "Weight", "From the axle ahead", "Between wheel sets")
	for i, axle := range v.Axles {
		spacing := ""
		if i > 0 {
			spacing = words.FeetAndInches(axle.SpacingFt)
		}
		var gaps []string
		for _, gap := range axle.Gaps() {
			gaps = append(gaps, words.FeetAndInches(gap))
		}
		axleRow(plainStyle, strconv.Itoa(i+1), words.Pounds(axle.WeightKip), spacing, strings.Join(gaps, ", "))
	}
}

func (s *sheet) crossings(bridges []permit.BridgeResult) {
	s.heading("Bridges, in order")
	if len(bridges) == 0 {
		s.paragraph("The route crosses no bridge.", plainStyle)
	}
	for _, bridge := range bridges {
		s.bridge(bridge.BridgeVerdict)
	}
}

func (s *sheet) exceptions(bridges []permit.BridgeResult) {
	for _, part := range []struct {
		heading string
		passes  bool
	}{{"Structures that you may not use", false}, {"Bridges with conditions", true}} {
		s.heading(part.heading)
		listed := false
		for _, bridge := range bridges {
			if !bridge.Plain() && bridge.Passes() == part.passes {
				s.bridge(bridge.BridgeVerdict)
				listed = true
			}
		}
		if !listed {
			s.paragraph("None.", plainStyle)
		}
	}
}

// bridge sets in bold whatever asks something of the driver.
func (s *sheet) bridge(b permit.BridgeVerdict) {
	const nameWidth = 160
	st := strongStyle
	if b.Plain() {
		st = plainStyle
	}
	s.row(cell{b.ID, labelWidth, plainStyle}, cell{b.Name, nameWidth, plainStyle}, cell{b.Instruction(), textWidth - labelWidth - nameWidth + cellGap, st})
	s.rule()
}

func (s *sheet) directions(path *permit.Path) {
	if path == nil {
		return
	}
	const numberWidth, milesWidth = 30, 60
	s.heading("Directions")
	for i, step := range path.Directions {
		miles := ""
		if step.Miles > 0 {
			miles = fmt.Sprintf("%.2f mi", step.Miles)
		}
		s.row(cell{strconv.Itoa(i+1) + ".", numberWidth, plainStyle},
			cell{step.Text, textWidth - numberWidth - milesWidth, plainStyle}, cell{miles, milesWidth + cellGap, plainStyle})
	}
	s.paragraph("Road data © OpenStreetMap contributors. Obey every sign on the road.", smallStyle)
}

func (s *sheet) footers(id, verifyURL string) {
	pages := s.pdf.PageCount()
	for page := 1; page <= pages; page++ {
		s.pdf.SetPage(page)
		s.draw(margin, pageEnd+10, fmt.Sprintf("Permit %s, page %d of %d", id, page, pages), smallStyle)
		s.draw(margin, pageEnd+21, drawable(verifyURL), smallStyle)
	}
}
