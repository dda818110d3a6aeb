package web

import "slices"

// routes is every address that the pages answer, with the roles that it admits.
func routes() []route {
	return slices.Concat(accessRoutes(), auditRoutes(), mapRoutes())
}

func accessRoutes() []route {
	return []route{
		get("/sign-in", anyone, (*visit).showSignIn),
		post("/sign-in", anyone, (*visit).signIn),
		post("/sign-out", anyone, (*visit).signOut),
	}
}
