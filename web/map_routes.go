package web

func mapRoutes() []route { return nil }
