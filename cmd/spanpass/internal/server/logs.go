package server

import (
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/spf13/pflag"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/interceptor"
)

type logOptions struct{ format, level string }

func (o *logOptions) register(flags *pflag.FlagSet) {
	flags.StringVar(&o.format, "log-format", "text", "text or json")
	flags.StringVar(&o.level, "log-level", "info", "debug, info, warn or error")
}

func (o *logOptions) open(out io.Writer) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(o.level)) != nil {
		return nil, fmt.Errorf("--log-level is %q; use debug, info, warn or error", o.level)
	}
	options := &slog.HandlerOptions{Level: level, ReplaceAttr: func(_ []string, attribute slog.Attr) slog.Attr {
		// Temporal's client and server each have their own name for an application's id.
		if attribute.Key == "WorkflowID" || attribute.Key == "wf-id" {
			attribute.Key = "application"
		}
		return attribute
	}}
	switch o.format {
	case "text":
		return slog.New(slog.NewTextHandler(out, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(out, options)), nil
	default:
		return nil, fmt.Errorf("--log-format is %q; use text or json", o.format)
	}
}

// sdkLog moves the Temporal client's running commentary down to the debug level.
type sdkLog struct{ *slog.Logger }

func (l sdkLog) Info(message string, keysAndValues ...any) { l.Debug(message, keysAndValues...) }

// stepLog logs each failure of a local activity, which Temporal would try again in silence for ever.
type stepLog struct {
	interceptor.WorkerInterceptorBase
	log *slog.Logger
}

func (s *stepLog) InterceptActivity(
	_ context.Context, next interceptor.ActivityInboundInterceptor,
) interceptor.ActivityInboundInterceptor {
	return &loggedStep{interceptor.ActivityInboundInterceptorBase{Next: next}, s.log}
}

type loggedStep struct {
	interceptor.ActivityInboundInterceptorBase
	log *slog.Logger
}

func (s *loggedStep) ExecuteActivity(ctx context.Context, in *interceptor.ExecuteActivityInput) (any, error) {
	result, err := s.Next.ExecuteActivity(ctx, in)
	if err != nil && ctx.Err() == nil {
		if step := activity.GetInfo(ctx); step.IsLocalActivity {
			s.log.Warn("a step will be tried again", "application", step.WorkflowExecution.ID, "step",
				step.ActivityType.Name, "attempt", step.Attempt, "cause", err)
		}
	}
	return result, err
}
