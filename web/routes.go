package web

import (
	"slices"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/input"
)

// routes is every address that the pages answer, with the roles that it admits.
func routes() []route {
	return slices.Concat(accessRoutes(), applyingRoutes(), applicationRoutes(), recordRoutes(), auditRoutes(), mapRoutes())
}

func accessRoutes() []route {
	return []route{
		get("/{$}", signedIn, (*visit).goHome),
		get("/sign-in", anyone, (*visit).showSignIn),
		post("/sign-in", anyone, (*visit).signIn),
		post("/sign-out", anyone, (*visit).signOut),
		get(accounts.SetupPath, anyone, (*visit).showSetUp),
		post(accounts.SetupPath, anyone, (*visit).setUp),

		get("/account", signedIn, (*visit).showAccount),
		post("/account/password", signedIn, (*visit).changePassword),
		post("/account/issue", signedIn, (*visit).issueCredential),
		post("/account/revoke", signedIn, (*visit).revokeCredential),

		get("/accounts", accountReaders, (*visit).listAccounts),
		post("/accounts", administrators, (*visit).createAccount),
		get("/accounts/{name}", accountReaders, (*visit).showAccount),
		post("/accounts/{name}/standing", administrators, (*visit).setStanding),
		post("/accounts/{name}/password", administrators, (*visit).resetPassword),
		post("/accounts/{name}/issue", administrators, (*visit).issueCredential),
		post("/accounts/{name}/revoke", administrators, (*visit).revokeCredential),
	}
}

func applyingRoutes() []route {
	const vehicleAndLine = 2 * input.MaxDocumentBytes
	return []route{
		get("/apply", applicants, (*visit).beginApplication),
		post("/apply", applicants, (*visit).submitApplication).taking(vehicleAndLine),
		post("/apply/check", applicants, (*visit).tryApplication).taking(vehicleAndLine),
		post("/apply/vehicle", applicants, (*visit).editVehicle).taking(vehicleAndLine),
		post("/apply/sketch", applicants, (*visit).sketchVehicle),
		get("/vehicles", applicants, (*visit).listVehicles),
		post("/vehicles/remove", applicants, (*visit).removeVehicle),
		get("/batch", applicants, (*visit).showBatch),
		post("/batch", applicants, (*visit).submitBatch).taking(input.MaxBatchBytes),
		get("/templates/{name}", signedIn, (*visit).downloadTemplate),
	}
}

func applicationRoutes() []route {
	return []route{
		get("/applications", signedIn, (*visit).listApplications),
		get("/applications.csv", signedIn, (*visit).exportApplications),
		get("/queue", officeReaders, (*visit).listQueue),
		get("/queue.csv", officeReaders, (*visit).exportQueue),
		get("/dashboard", officeReaders, (*visit).showDashboard),
		get("/dashboard.csv", officeReaders, (*visit).exportDashboard),
		get("/events", signedIn, (*visit).streamChanges),

		get("/applications/{id}", signedIn, (*visit).showApplication),
		post("/applications/{id}", applicants, (*visit).actOnApplication),
		get("/applications/{id}/permit.pdf", signedIn, (*visit).downloadPermit),
		get("/applications/{id}/review", officeReaders, (*visit).showReview),
		post("/applications/{id}/review", staff, (*visit).rule),
		get("/applications/{id}/working", officeReaders, (*visit).showWorking),
		get("/verify/{id}", anyone, (*visit).verifyPermit),
	}
}

func recordRoutes() []route {
	return []route{
		get("/bridges", officeReaders, (*visit).listBridges),
		get("/bridges/record", officeReaders, (*visit).showBridge),
		get("/import", staff, (*visit).showImport),
		post("/import", staff, (*visit).previewImport).taking(input.MaxFileBytes),
		post("/import/changes.csv", staff, (*visit).exportImportChanges),
		post("/import/confirm", staff, (*visit).confirmImport),
		get("/restrictions", officeReaders, (*visit).listRestrictions),
		post("/restrictions", staff, (*visit).enterRestriction),
		post("/restrictions/lift", staff, (*visit).liftRestriction),
		get("/precedents", officeReaders, (*visit).listPrecedents),
		post("/precedents/withdraw", staff, (*visit).withdrawPrecedent),
		get("/corridors", officeReaders, (*visit).listCorridors),
		post("/corridors", staff, (*visit).nameCorridor),
		post("/corridors/remove", staff, (*visit).removeCorridor),
		get("/policy", officeReaders, (*visit).showPolicy),
		post("/policy", administrators, (*visit).setPolicy),
	}
}
