package api

import (
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
)

// A role opens an operation. The office then keeps a carrier to its own applications and vehicles.
func (s *server) applicationRoutes() {
	submit := route(s, "POST /applications", "submit-application", permit.Applicants, "File an application", s.submit)
	takes[permit.Application](s, submit)
	describeAccepted(submit)
	route(s, "GET /applications", "list-applications", permit.SignedIn, "List applications, a page at a time", s.list)
	gives(route(s, "GET /applications.csv", "export-applications", permit.SignedIn, "Export applications as CSV",
		s.export), "text/csv")
	route(s, "GET /applications/{id}", "get-application", permit.SignedIn, "Say where an application stands", s.status)
	gives(route(s, "GET /applications/{id}/sent", "get-sent", permit.SignedIn,
		"Download an application exactly as it was sent", s.sent), octets)
	route(s, "GET /applications/{id}/events", "list-events", permit.SignedIn,
		"List all that has happened to an application", s.events)
	route(s, "GET /applications/{id}/bridges/{number}", "get-working", permit.SignedIn,
		"Show the calculations for one bridge", s.working)
	gives(route(s, "GET /applications/{id}/permit.pdf", "get-permit", permit.SignedIn, "Download an approved permit",
		s.permitPDF), "application/pdf")
	gives(route(s, "GET /events", "follow-events", permit.SignedIn, "Follow new events", s.follow), eventStream)
	route(s, "GET /permits/{id}/validity", "get-validity", permit.Anyone, "Say whether a permit may be used now", s.validity)

	route(s, "POST /applications/{id}/withdraw", "withdraw", permit.Applicants, "Withdraw an application or permit",
		s.explained(permit.Withdraw))
	route(s, "POST /applications/{id}/answer", "answer", permit.Applicants, "Answer an engineer's question",
		s.explained(permit.Answer))
	route(s, "POST /applications/{id}/assign", "assign", permit.Staff, "Assign a review, or put it back in the queue", s.assign)
	route(s, "POST /applications/{id}/clear", "clear", permit.Staff, "Clear referred bridges, on conditions", s.clear)
	route(s, "POST /applications/{id}/approve", "approve", permit.Staff,
		"Approve an application that is held for a person", s.approve)
	route(s, "POST /applications/{id}/deny", "deny", permit.Staff, "Deny an application", s.ruled(permit.Deny))
	route(s, "POST /applications/{id}/ask", "ask", permit.Staff, "Ask the carrier a question", s.ruled(permit.Ask))
	route(s, "POST /applications/{id}/revoke", "revoke", permit.Staff, "Revoke a permit", s.explained(permit.Revoke))

	takes[permit.Application](s,
		route(s, "POST /trials", "try-application", permit.Applicants, "Check an application, and file nothing", s.try))
	takes[vehicle.Vehicle](s,
		route(s, "POST /legality", "check-legality", permit.SignedIn, "Say whether a vehicle's weights are legal", s.legality))
	route(s, "GET /carriers/{carrier}/vehicles", "list-vehicles", permit.Applicants,
		"List a carrier's saved vehicles", s.vehicles)
	takes[vehicle.Vehicle](s,
		route(s, "PUT /carriers/{carrier}/vehicles/{name}", "save-vehicle", permit.Applicants, "Save a vehicle", s.saveVehicle))
	route(s, "DELETE /carriers/{carrier}/vehicles/{name}", "remove-vehicle", permit.Applicants,
		"Forget a saved vehicle", s.removeVehicle)
	gives(route(s, "GET /templates/{name}", "get-template", permit.SignedIn, "Download a spreadsheet to fill in",
		s.template), "text/csv")
}

func (s *server) recordRoutes() {
	route(s, "GET /dashboard", "get-dashboard", permit.OfficeReaders, "Sum up the last days", s.dashboard)
	describeImport(s, route(s, "POST /imports", "import", permit.Staff,
		"Import inventories, models, roads, vehicles, tables or a policy", s.importFiles))
	route(s, "GET /bridges", "list-bridges", permit.OfficeReaders, "Browse the inventory", s.bridges)
	route(s, "GET /bridges/{id}", "get-bridge", permit.OfficeReaders, "Show all that is held on a bridge", s.bridge)
	route(s, "PUT /bridges/{id}/confirmation", "confirm-model", permit.Staff,
		"Confirm a model against its record", s.confirmModel)
	route(s, "DELETE /bridges/{id}/confirmation", "withdraw-confirmation", permit.Staff, "Withdraw a confirmation",
		s.withdrawConfirmation)
	route(s, "GET /policy", "get-policy", permit.SignedIn, "Show the policy in force", s.policy)
	gives(route(s, "GET /policy.yaml", "get-policy-file", permit.OfficeReaders, "Download the policy as it was written",
		s.policyFile), "application/yaml")
	takes[permit.Policy](s, route(s, "PUT /policy", "set-policy", permit.Administrators,
		"Replace the policy; what it leaves out takes its default", s.setPolicy))
	route(s, "GET /restrictions", "list-restrictions", permit.OfficeReaders, "List the restrictions", s.restrictions)
	takes[permit.Restriction](s, route(s, "POST /restrictions", "restrict", permit.Staff,
		"Close or limit a structure or a road for some days", s.restrict))
	route(s, "DELETE /restrictions/{id}", "lift-restriction", permit.Staff, "Lift a restriction", s.liftRestriction)
	route(s, "GET /precedents", "list-precedents", permit.OfficeReaders, "List the precedents", s.precedents)
	route(s, "DELETE /precedents/{id}", "withdraw-precedent", permit.Staff, "Withdraw a precedent", s.withdrawPrecedent)
	route(s, "GET /corridors", "list-corridors", permit.SignedIn, "List the named corridors", s.corridors)
	route(s, "PUT /corridors/{name}", "name-corridor", permit.Staff, "Name a list of bridges", s.nameCorridor)
	route(s, "DELETE /corridors/{name}", "remove-corridor", permit.Staff, "Forget a corridor", s.removeCorridor)
	s.surveyAndRatingRoutes()
}

// Where signedIn opens an operation on an account, it must still be one's own, unless one oversees accounts.
func (s *server) accountRoutes() {
	route(s, "POST /setup", "set-up", permit.Anyone, "Make the first administrator, with the code of the set-up link", s.setUp)
	route(s, "POST /sign-in", "sign-in", permit.Anyone, "Get an API token for a name and password", s.signIn)
	route(s, "GET /me", "get-me", permit.SignedIn, "Say whose token this is", s.me)
	route(s, "PUT /me/password", "change-password", permit.SignedIn, "Change one's own password", s.changePassword)
	route(s, "PUT /me/email", "set-email", permit.SignedIn, "Say where a link to reset one's password goes", s.setEmail)
	route(s, "GET /accounts", "list-accounts", permit.AccountReaders, "List the accounts", s.listAccounts)
	route(s, "POST /accounts", "create-account", permit.Administrators, "Make an account", s.createAccount)
	route(s, "GET /account-events", "list-account-events", permit.AccountReaders,
		"List every change to accounts", s.accountEvents)
	route(s, "GET /accounts/{name}", "get-account", permit.SignedIn, "Show an account", s.account)
	route(s, "PUT /accounts/{name}", "set-account", permit.Administrators,
		"Change an account's role, or disable it", s.setAccount)
	route(s, "PUT /accounts/{name}/password", "reset-password", permit.Administrators,
		"Set a password, and revoke the account's credentials", s.resetPassword)
	route(s, "PUT /accounts/{name}/sign-on", "set-sign-on", permit.Administrators,
		"Set an account's name at the identity provider", s.setSignOn)
	route(s, "GET /accounts/{name}/credentials", "list-credentials", permit.SignedIn,
		"List API tokens and NATS credentials", s.credentials)
	route(s, "POST /accounts/{name}/credentials", "issue-credential", permit.SignedIn,
		"Make an API token or NATS credentials", s.issue)
	route(s, "DELETE /accounts/{name}/credentials/{id}", "revoke-credential", permit.SignedIn, "Revoke a credential", s.revoke)
}
