package web

import (
	"net/url"
	"strconv"
)

// auditRoutes change nothing. Two are posts only because they take files.
func auditRoutes() []route {
	return []route{
		get("/audit", officeReaders, (*visit).showAuditSearch),
		get("/audit/overruled", officeReaders, (*visit).showAuditOverruled),
		get("/audit/bridge", officeReaders, (*visit).showAuditBridge),
		get("/audit/what-if", officeReaders, (*visit).showWhatIf),
		post("/audit/what-if", officeReaders, (*visit).runWhatIf),
		get("/audit/changes", officeReaders, (*visit).showAuditChanges),
		get("/audit/ledger", officeReaders, (*visit).showAuditLedger),
		post("/audit/ledger", officeReaders, (*visit).checkLedger).taking(4 << 20),
		get("/audit/key.pem", officeReaders, (*visit).downloadAuditKeys),
		get("/audit/checkpoint.json", officeReaders, (*visit).downloadCheckpoint),
		get("/audit/{id}", officeReaders, (*visit).showAuditStep),
		get("/audit/{id}/verify", officeReaders, (*visit).showAuditVerification),
		get("/audit/{id}/bundle.zip", officeReaders, (*visit).downloadBundle),
	}
}

var auditTabs = []option{
	{"/audit", "Search"}, {"/audit/overruled", "Overruled"}, {"/audit/bridge", "One bridge"},
	{"/audit/what-if", "What if"}, {"/audit/changes", "Office changes"}, {"/audit/ledger", "Ledger and keys"},
}

func auditPath(id string) string { return "/audit/" + url.PathEscape(id) }

func auditStepPath(id string, event int) string {
	return withQuery(auditPath(id), "event", strconv.Itoa(event))
}
