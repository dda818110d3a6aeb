# The made-up office's policy. Every key that is left out keeps its default.
office: Example County Permit Office
time_zone: America/Chicago

# So that the sample applications are decided at once. A real office should leave this off,
# because a carrier's own list could leave a bridge out.
trust_bridge_lists: true
