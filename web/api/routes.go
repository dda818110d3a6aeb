package api

import (
	"github.com/spanpass/spanpass/engine/vehicle"
	"github.com/spanpass/spanpass/internal/permit"
)

// A role opens an operation. The office then keeps a carrier to its own applications and vehicles.
func (s *server) applicationRoutes() {
	submit := route(s, "POST /applications", "submit-application", applicants, "File an application", s.submit)
	takes[permit.Application](s, submit)
	describeAccepted(submit)
	route(s, "GET /applications", "list-applications", signedIn, "List applications, a page at a time", s.list)
	gives(route(s, "GET /applications.csv", "export-applications", signedIn, "Export applications as CSV", s.export), "text/csv")
	route(s, "GET /applications/{id}", "get-application", signedIn, "Say where an application stands", s.status)
	gives(route(s, "GET /applications/{id}/sent", "get-sent", signedIn, "Download an application exactly as it was sent", s.sent), octets)
	route(s, "GET /applications/{id}/events", "list-events", signedIn, "List all that has happened to an application", s.events)
	route(s, "GET /applications/{id}/bridges/{number}", "get-working", signedIn, "Show the working for one bridge", s.working)
	gives(route(s, "GET /applications/{id}/permit.pdf", "get-permit", signedIn, "Download an approved permit", s.permitPDF), "application/pdf")
	gives(route(s, "GET /events", "follow-events", signedIn, "Follow new events", s.follow), eventStream)
	route(s, "GET /permits/{id}/validity", "get-validity", public, "Say whether a permit may be used now", s.validity)

	route(s, "POST /applications/{id}/withdraw", "withdraw", applicants, "Withdraw an application or permit", s.explained(permit.Withdraw))
	route(s, "POST /applications/{id}/answer", "answer", applicants, "Answer an engineer's question", s.explained(permit.Answer))
	route(s, "POST /applications/{id}/assign", "assign", staff, "Assign a review, or put it back in the queue", s.assign)
	route(s, "POST /applications/{id}/clear", "clear", staff, "Clear one referred bridge, on conditions", s.clear)
	route(s, "POST /applications/{id}/approve", "approve", staff, "Approve an application that is held for a person", s.ruled(permit.Approve))
	route(s, "POST /applications/{id}/deny", "deny", staff, "Deny an application", s.ruled(permit.Deny))
	route(s, "POST /applications/{id}/ask", "ask", staff, "Ask the carrier a question", s.ruled(permit.Ask))
	route(s, "POST /applications/{id}/revoke", "revoke", staff, "Revoke a permit", s.explained(permit.Revoke))

	takes[permit.Application](s, route(s, "POST /trials", "try-application", applicants, "Check an application, and file nothing", s.try))
	takes[vehicle.Vehicle](s, route(s, "POST /legality", "check-legality", signedIn, "Say whether a vehicle's weights are legal", s.legality))
	route(s, "GET /carriers/{carrier}/vehicles", "list-vehicles", applicants, "List a carrier's saved vehicles", s.vehicles)
	takes[vehicle.Vehicle](s, route(s, "PUT /carriers/{carrier}/vehicles/{name}", "save-vehicle", applicants, "Save a vehicle", s.saveVehicle))
	route(s, "DELETE /carriers/{carrier}/vehicles/{name}", "remove-vehicle", applicants, "Forget a saved vehicle", s.removeVehicle)
	gives(route(s, "GET /templates/{name}", "get-template", signedIn, "Download a spreadsheet to fill in", s.template), "text/csv")
}

func (s *server) recordRoutes() {
	route(s, "GET /dashboard", "get-dashboard", readers, "Sum up the last days", s.dashboard)
	describeImport(s, route(s, "POST /imports", "import", staff, "Import inventories, models, roads, restrictions or a policy", s.importFiles))
	route(s, "GET /bridges", "list-bridges", readers, "Browse the inventory", s.bridges)
	route(s, "GET /bridges/{id}", "get-bridge", readers, "Show all that is held on a bridge", s.bridge)
	route(s, "GET /policy", "get-policy", signedIn, "Show the policy in force", s.policy)
	gives(route(s, "GET /policy.yaml", "get-policy-file", readers, "Download the policy as it was written", s.policyFile), "application/yaml")
	takes[permit.Policy](s, route(s, "PUT /policy", "set-policy", administrators, "Replace the policy; what it leaves out takes its default", s.setPolicy))
	route(s, "GET /restrictions", "list-restrictions", readers, "List the restrictions", s.restrictions)
	takes[permit.Restriction](s, route(s, "POST /restrictions", "restrict", staff, "Close or limit a structure for some days", s.restrict))
	route(s, "DELETE /restrictions/{id}", "lift-restriction", staff, "Lift a restriction", s.liftRestriction)
	route(s, "GET /precedents", "list-precedents", readers, "List the precedents", s.precedents)
	route(s, "DELETE /precedents/{id}", "withdraw-precedent", staff, "Withdraw a precedent", s.withdrawPrecedent)
	route(s, "GET /corridors", "list-corridors", signedIn, "List the named corridors", s.corridors)
	route(s, "PUT /corridors/{name}", "name-corridor", staff, "Name a list of bridges", s.nameCorridor)
	route(s, "DELETE /corridors/{name}", "remove-corridor", staff, "Forget a corridor", s.removeCorridor)
}

// Where signedIn opens an operation on an account, it must still be one's own, unless one oversees accounts.
func (s *server) accountRoutes() {
	route(s, "POST /setup", "set-up", public, "Make the first administrator, with the code of the set-up link", s.setUp)
	route(s, "POST /sign-in", "sign-in", public, "Get an API token for a name and password", s.signIn)
	route(s, "GET /me", "get-me", signedIn, "Say whose token this is", s.me)
	route(s, "PUT /me/password", "change-password", signedIn, "Change one's own password", s.changePassword)
	route(s, "GET /accounts", "list-accounts", overseers, "List the accounts", s.listAccounts)
	route(s, "POST /accounts", "create-account", administrators, "Make an account", s.createAccount)
	route(s, "GET /account-events", "list-account-events", overseers, "List every change to accounts", s.accountEvents)
	route(s, "GET /accounts/{name}", "get-account", signedIn, "Show an account", s.account)
	route(s, "PUT /accounts/{name}", "set-account", administrators, "Change an account's role, or disable it", s.setAccount)
	route(s, "PUT /accounts/{name}/password", "reset-password", administrators, "Set a password, and revoke the account's credentials", s.resetPassword)
	route(s, "GET /accounts/{name}/credentials", "list-credentials", signedIn, "List API tokens and NATS credentials", s.credentials)
	route(s, "POST /accounts/{name}/credentials", "issue-credential", signedIn, "Make an API token or NATS credentials", s.issue)
	route(s, "DELETE /accounts/{name}/credentials/{id}", "revoke-credential", signedIn, "Revoke a credential", s.revoke)
}
