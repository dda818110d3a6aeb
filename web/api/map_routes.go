package api

func (s *server) mapRoutes() {}
