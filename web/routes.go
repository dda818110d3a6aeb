package web

import (
	"slices"

	"github.com/spanpass/spanpass/internal/accounts"
	"github.com/spanpass/spanpass/internal/accounts/openid"
	"github.com/spanpass/spanpass/internal/input"
	"github.com/spanpass/spanpass/internal/permit"
)

// routes is every address that the pages answer, with the roles that it admits.
func routes() []route {
	return slices.Concat(accessRoutes(), carrierRoutes(), applyingRoutes(), applicationRoutes(), recordRoutes(),
		auditRoutes(), mapRoutes())
}

func accessRoutes() []route {
	return []route{
		get("/{$}", permit.SignedIn, (*visit).goHome),
		get("/sign-in", permit.Anyone, (*visit).showSignIn),
		post("/sign-in", permit.Anyone, (*visit).signIn),
		post("/sign-out", permit.Anyone, (*visit).signOut),
		get(accounts.SetupPath, permit.Anyone, (*visit).showSetUp),
		post(accounts.SetupPath, permit.Anyone, (*visit).setUp),
		get("/sign-on", permit.Anyone, (*visit).beginSignOn),
		get(openid.CallbackPath, permit.Anyone, (*visit).finishSignOn),
		get("/forgot-password", permit.Anyone, (*visit).showForgotPassword),
		post("/forgot-password", permit.Anyone, (*visit).requestReset),
		get(accounts.ResetPath, permit.Anyone, (*visit).showReset),
		post(accounts.ResetPath, permit.Anyone, (*visit).completeReset),

		get("/account", permit.SignedIn, (*visit).showAccount),
		post("/account/password", permit.SignedIn, (*visit).changePassword),
		post("/account/email", permit.SignedIn, (*visit).setEmail),
		post("/account/issue", permit.SignedIn, (*visit).issueCredential),
		post("/account/revoke", permit.SignedIn, (*visit).revokeCredential),

		get("/accounts", permit.AccountReaders, (*visit).listAccounts),
		post("/accounts", permit.Administrators, (*visit).createAccount),
		get("/accounts/{name}", permit.AccountReaders, (*visit).showAccount),
		post("/accounts/{name}/standing", permit.Administrators, (*visit).setStanding),
		post("/accounts/{name}/password", permit.Administrators, (*visit).resetPassword),
		post("/accounts/{name}/sign-on", permit.Administrators, (*visit).setSignOn),
		post("/accounts/{name}/issue", permit.Administrators, (*visit).issueCredential),
		post("/accounts/{name}/revoke", permit.Administrators, (*visit).revokeCredential),
	}
}

func carrierRoutes() []route {
	return []route{
		get("/register", permit.Anyone, (*visit).showRegister),
		post("/register", permit.Anyone, (*visit).register),
		get("/registrations", permit.AccountReaders, (*visit).listRegistrations),
		post("/registrations/admit", permit.Administrators, (*visit).admitRegistration),
		post("/registrations/decline", permit.Administrators, (*visit).declineRegistration),
		get("/profile", permit.SignedIn, (*visit).showProfile),
		post("/profile", permit.Applicants, (*visit).setProfile),
		get("/statements", permit.SignedIn, (*visit).listStatements),
		get("/statements.csv", permit.SignedIn, (*visit).exportStatements),
	}
}

func applyingRoutes() []route {
	// A vehicle, a line and the attachments.
	const files = 2*input.MaxDocumentBytes + input.MaxAttachmentsBytes
	return []route{
		get("/apply", permit.Applicants, (*visit).beginApplication),
		post("/apply", permit.Applicants, (*visit).submitApplication).taking(files),
		post("/apply/check", permit.Applicants, (*visit).tryApplication).taking(files),
		post("/apply/vehicle", permit.Applicants, (*visit).editVehicle).taking(files),
		post("/apply/sketch", permit.Applicants, (*visit).sketchVehicle),
		get("/vehicles", permit.Applicants, (*visit).listVehicles),
		post("/vehicles/remove", permit.Applicants, (*visit).removeVehicle),
		get("/batch", permit.Applicants, (*visit).showBatch),
		post("/batch", permit.Applicants, (*visit).submitBatch).taking(input.MaxBatchBytes),
		get("/templates/{name}", permit.SignedIn, (*visit).downloadTemplate),
	}
}

func applicationRoutes() []route {
	return []route{
		get("/applications", permit.SignedIn, (*visit).listApplications),
		get("/applications.csv", permit.SignedIn, (*visit).exportApplications),
		get("/queue", permit.OfficeReaders, (*visit).listQueue),
		get("/queue.csv", permit.OfficeReaders, (*visit).exportQueue),
		get("/dashboard", permit.OfficeReaders, (*visit).showDashboard),
		get("/dashboard.csv", permit.OfficeReaders, (*visit).exportDashboard),
		get("/events", permit.SignedIn, (*visit).streamChanges),

		get("/applications/{id}", permit.SignedIn, (*visit).showApplication),
		post("/applications/{id}", permit.Applicants, (*visit).actOnApplication).taking(input.MaxAttachmentsBytes),
		get("/applications/{id}/attachments/{hash}", permit.SignedIn, (*visit).downloadAttachment),
		get("/applications/{id}/permit.pdf", permit.SignedIn, (*visit).downloadPermit),
		get("/applications/{id}/review", permit.OfficeReaders, (*visit).showReview),
		post("/applications/{id}/review", permit.Staff, (*visit).rule),
		post("/applications/{id}/review/several", permit.Staff, (*visit).clearSeveral),
		post("/applications/{id}/review/survey", permit.Staff, (*visit).surveyInReview),
		post("/applications/{id}/review/reroute", permit.Staff, (*visit).reroute),
		get("/applications/{id}/working", permit.OfficeReaders, (*visit).showWorking),
		get("/verify/{id}", permit.Anyone, (*visit).verifyPermit),
		get("/verify/{id}/structures", permit.Anyone, (*visit).listExceptions),
		get("/verify/{id}/structures.csv", permit.Anyone, (*visit).exportExceptions),
	}
}

func recordRoutes() []route {
	return []route{
		get("/bridges", permit.OfficeReaders, (*visit).listBridges),
		get("/bridges/record", permit.OfficeReaders, (*visit).showBridge),
		get(modelPath, permit.Staff, (*visit).showModelEditor),
		post(modelPath, permit.Staff, (*visit).editModel),
		post(modelPath+"/sketch", permit.Staff, (*visit).sketchModel),
		post("/bridges/confirmation", permit.Staff, (*visit).confirmModel),
		post("/bridges/confirmation/withdraw", permit.Staff, (*visit).withdrawConfirmation),
		get("/import", permit.Staff, (*visit).showImport),
		post("/import", permit.Staff, (*visit).previewImport).taking(input.MaxFileBytes),
		post("/import/changes.csv", permit.Staff, (*visit).exportImportChanges),
		post("/import/confirm", permit.Staff, (*visit).confirmImport),
		get("/restrictions", permit.OfficeReaders, (*visit).listRestrictions),
		post("/restrictions", permit.Staff, (*visit).enterRestriction),
		post("/restrictions/lift", permit.Staff, (*visit).liftRestriction),
		get("/restrictions/stretch", permit.Staff, (*visit).sendStretch),
		get("/surveys", permit.OfficeReaders, (*visit).listSurveys),
		post("/surveys", permit.Staff, (*visit).recordSurvey),
		post("/surveys/withdraw", permit.Staff, (*visit).withdrawSurvey),
		get("/ratings", permit.OfficeReaders, (*visit).listRatings),
		post("/ratings/withdraw", permit.Staff, (*visit).withdrawRating),
		get("/obstacles", permit.Staff, (*visit).showObstacles),
		post("/obstacles", permit.Staff, (*visit).findObstacles).taking(input.MaxDocumentBytes),
		get("/precedents", permit.OfficeReaders, (*visit).listPrecedents),
		post("/precedents/withdraw", permit.Staff, (*visit).withdrawPrecedent),
		get("/corridors", permit.OfficeReaders, (*visit).listCorridors),
		post("/corridors", permit.Staff, (*visit).nameCorridor),
		post("/corridors/remove", permit.Staff, (*visit).removeCorridor),
		get("/policy", permit.OfficeReaders, (*visit).showPolicy),
		post("/policy", permit.Administrators, (*visit).setPolicy),
		get(settingsPath, permit.Administrators, (*visit).showSettings),
		post(settingsPath, permit.Administrators, (*visit).setSettings),
	}
}
