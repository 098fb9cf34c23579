story: A statement's credit lowers a slip, and the statement is corrected months later. That costs her no interest.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2027-01-11:
  - The meter at Havnegade 1 showed 112 MWh on 2026-12-31
  - Issue rate 1 of 2027
2027-01-18:
  - Issue the statements for 2026
2027-08-29:
  - The meter at Havnegade 1 showed 111 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Nobody is ticked for a reminder
