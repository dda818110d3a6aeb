package server

import "context"

func (n *node) loadDemo(context.Context) error { return nil }
