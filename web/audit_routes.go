package web

import (
	"net/url"
	"strconv"

	"github.com/spanpass/spanpass/internal/permit"
)

// auditRoutes change nothing. Two are posts only because they take files.
func auditRoutes() []route {
	return []route{
		get("/audit", permit.OfficeReaders, (*visit).showAuditSearch),
		get("/audit/overruled", permit.OfficeReaders, (*visit).showAuditOverruled),
		get("/audit/bridge", permit.OfficeReaders, (*visit).showAuditBridge),
		get("/audit/what-if", permit.OfficeReaders, (*visit).showWhatIf),
		post("/audit/what-if", permit.OfficeReaders, (*visit).runWhatIf),
		get("/audit/changes", permit.OfficeReaders, (*visit).showAuditChanges),
		get("/audit/ledger", permit.OfficeReaders, (*visit).showAuditLedger),
		post("/audit/ledger", permit.OfficeReaders, (*visit).checkLedger).taking(4 << 20),
		get("/audit/key.pem", permit.OfficeReaders, (*visit).downloadAuditKeys),
		get("/audit/checkpoint.json", permit.OfficeReaders, (*visit).downloadCheckpoint),
		get("/audit/{id}", permit.OfficeReaders, (*visit).showAuditStep),
		get("/audit/{id}/verify", permit.OfficeReaders, (*visit).showAuditVerification),
		get("/audit/{id}/bundle.zip", permit.OfficeReaders, (*visit).downloadBundle),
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
