story: A credit met her other house's statement, and is corrected twice. What was met in time costs her no interest.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-14:
  - The meter at Havnegade 1 showed 117 MWh on 2026-12-31
  - The meter at Havnegade 2 showed 124 MWh on 2026-12-31
  - Issue the statements for 2026
  - The rates of 2027 go out on time
2027-01-29:
  - The meter at Havnegade 1 showed 113 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
2027-12-10:
  - The meter at Havnegade 1 showed 114 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna is asked for just what she owes
2028-02-15:
  - Nobody is ticked for a reminder
