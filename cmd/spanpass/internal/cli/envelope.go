package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanpass/spanpass/engine/beam"
	"github.com/spanpass/spanpass/engine/bridge"
	"github.com/spanpass/spanpass/engine/girder"
	"github.com/spanpass/spanpass/internal/render/plot"
)

type envelopeReport struct {
	Bridge          string            `json:"bridge"`
	Vehicle         string            `json:"vehicle"`
	MaxMomentKipFt  float64           `json:"max_moment_kip_ft"`
	MinMomentKipFt  float64           `json:"min_moment_kip_ft"`
	MaxShearKip     float64           `json:"max_shear_kip"`
	MaxMomentAt     envelopePlace     `json:"max_moment_at"`
	MinMomentAt     envelopePlace     `json:"min_moment_at"`
	MaxShearAt      envelopePlace     `json:"max_shear_at"`
	ReactionsKip    []float64         `json:"reactions_kip"`
	MinReactionsKip []float64         `json:"min_reactions_kip"`
	Stations        []envelopeStation `json:"stations"`
	Estimates       []beam.Estimate   `json:"estimates,omitempty"`
}

type envelopePlace struct {
	XFt      float64       `json:"x_ft"`
	Position beam.Position `json:"position,omitzero"`
}

type envelopeStation struct {
	XFt            float64 `json:"x_ft"`
	MaxMomentKipFt float64 `json:"max_moment_kip_ft"`
	MinMomentKipFt float64 `json:"min_moment_kip_ft"`
	MaxShearKip    float64 `json:"max_shear_kip"`
	MinShearKip    float64 `json:"min_shear_kip"`
	// DeadLoad is that of one interior girder, unfactored, if the model gives it.
	DeadLoad *deadMoments `json:"dead_load,omitempty"`
}

type deadMoments struct {
	DC1KipFt float64 `json:"dc1_kip_ft"`
	DC2KipFt float64 `json:"dc2_kip_ft"`
	DWKipFt  float64 `json:"dw_kip_ft"`
}

func envelopeCommand() *cobra.Command {
	var atFt []float64
	var svg string
	command := &cobra.Command{
		Use:   "envelope BRIDGE VEHICLE",
		Short: "Find the extreme moments, shears and reactions that a vehicle causes",
		Long: "Moves the whole vehicle over the bridge in both directions, without impact or distribution.\n" +
			"hl93 is the full design load on one lane, with dynamic allowance. hs20 takes its worst rear spacing.\n\n" +
			vehicleHelp(),
		Example: "  spanpass envelope bridge.json hl93 --at 40,82.5 --svg envelope.svg",
		Args:    cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			report, err := findEnvelope(command, args[0], args[1], atFt, svg)
			if err != nil {
				return err
			}
			return Print(command, report, report.write)
		},
	}
	command.Flags().Float64SliceVar(&atFt, "at", nil,
		"list these stations, in `FT,…` from the start, instead of tenth points, section changes and peaks")
	command.Flags().Lookup("at").DefValue = ""
	command.Flags().StringVar(&svg, "svg", "", "also draw the envelopes in this `FILE`")
	return command
}

func findEnvelope(command *cobra.Command, modelPath, vehicleArg string, atFt []float64, svg string) (envelopeReport, error) {
	model, err := readModel(modelPath)
	if err != nil {
		return envelopeReport{}, err
	}
	v, err := readVehicle(command, vehicleArg)
	if err != nil {
		return envelopeReport{}, err
	}
	g, err := girder.Interior(model)
	if err != nil {
		return envelopeReport{}, BadInput(fmt.Errorf("%s: %w", modelPath, err))
	}
	report := envelopeReport{Bridge: model.ID, Vehicle: v.Name}
	var load beam.Load = g.Line().Moving(beam.NewTrain(v))
	if isHL93(vehicleArg) {
		load, report.Estimates = g.Line().HL93(), closedForms(model, g.Line())
	} else if strings.EqualFold(vehicleArg, "hs20") {
		load = g.Line().HS20()
	}
	envelope, err := g.Envelope(load, atFt...)
	if err != nil {
		return report, BadInput(fmt.Errorf("%s: %w", modelPath, err))
	}
	report.fill(g, envelope, atFt)
	if svg != "" {
		err = writeDrawing(svg, plot.Envelope(g.Line(), load, v.Name+" on "+model.ID))
	}
	return report, err
}

func closedForms(model bridge.Model, line *beam.Line) []beam.Estimate {
	spans := model.SpansFt
	if len(spans) == 2 && (spans[0] != spans[1] || !line.ContinuousAt(1)) {
		return nil
	}
	return beam.EstimateHL93(len(spans), spans[0])
}

func (r *envelopeReport) fill(g *girder.Girder, e beam.Envelope, atFt []float64) {
	sag, hog, shear := e.MaxMoment.Moment.Max, e.MinMoment.Moment.Min, e.MaxShear.Shear
	r.MaxMomentKipFt, r.MaxMomentAt = sag.Value, envelopePlace{e.MaxMoment.XFt, sag.Position}
	r.MinMomentKipFt, r.MinMomentAt = hog.Value, envelopePlace{e.MinMoment.XFt, hog.Position}
	r.MaxShearKip, r.MaxShearAt = shear.Magnitude(), envelopePlace{e.MaxShear.XFt, shear.Largest().Position}
	for _, reaction := range e.Reactions {
		r.ReactionsKip = append(r.ReactionsKip, reaction.Max.Value)
		r.MinReactionsKip = append(r.MinReactionsKip, reaction.Min.Value)
	}
	if len(atFt) == 0 {
		for _, s := range e.Stations {
			atFt = append(atFt, s.XFt)
		}
	}
	for _, x := range atFt {
		s := e.At(x)
		station := envelopeStation{x, s.Moment.Max.Value, s.Moment.Min.Value, s.Shear.Max.Value, s.Shear.Min.Value, nil}
		if span, _, _ := g.Line().SpansAt(x); g.Missing() == "" {
			dead, _ := g.Dead(span, x)
			station.DeadLoad = &deadMoments{dead.DC1, dead.DC2, dead.DW}
		}
		r.Stations = append(r.Stations, station)
	}
}

func (p envelopePlace) String() string {
	if p.Position.Direction == "" {
		return ""
	}
	return fmt.Sprintf("at %.2f ft, with the front axle at %.2f ft, going %s",
		p.XFt, p.Position.FrontAxleFt, p.Position.Direction)
}

func (r envelopeReport) write(w io.Writer) {
	fmt.Fprintf(w, "%s on %s\n\n", r.Vehicle, r.Bridge)
	inColumns(w, func(w io.Writer) {
		fmt.Fprintf(w, "Greatest moment\t%.1f kip-ft\t%s\n", r.MaxMomentKipFt, r.MaxMomentAt)
		fmt.Fprintf(w, "Least moment\t%.1f kip-ft\t%s\n", r.MinMomentKipFt, r.MinMomentAt)
		fmt.Fprintf(w, "Greatest shear\t%.1f kip\t%s\n", r.MaxShearKip, r.MaxShearAt)
	})
	fmt.Fprintf(w, "\n%9s %22s\n", "Support", "Reaction, kip")
	for i, most := range r.ReactionsKip {
		fmt.Fprintf(w, "%9d %11.1f %10.1f\n", i+1, most, r.MinReactionsKip[i])
	}
	fmt.Fprintf(w, "\n%9s %22s %19s\n", "x, ft", "Moment, kip-ft", "Shear, kip")
	for _, s := range r.Stations {
		fmt.Fprintf(w, "%9.2f %11.1f %10.1f %10.1f %8.1f\n",
			s.XFt, s.MaxMomentKipFt, s.MinMomentKipFt, s.MaxShearKip, s.MinShearKip)
	}
	if len(r.Estimates) == 0 {
		return
	}
	fmt.Fprintln(w, "\nClosed-form estimates for a prismatic beam (Barary, Diab and Sennah), as a check only:")
	inColumns(w, func(w io.Writer) {
		for _, e := range r.Estimates {
			fmt.Fprintf(w, "  %s\t%.1f %s\t%s\n", e.Quantity, e.Value, e.Unit, e.Warning)
		}
	})
}
