story: A promised draw is never ordered, and the statement's credit meets the rate months later. That costs her no interest.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rates 1, 2 and 3 of 2026 go out on time
2026-09-10:
  - Issue rate 4 of 2026
2027-03-10:
  - The meter at Havnegade 1 showed 108 MWh on 2026-12-31
  - Issue the statements for 2026
  - Nobody is ticked for a reminder
