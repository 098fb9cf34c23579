story: A statement's credit goes to the debt that was written off, and not to the next rate.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2026-09-01:
  - Anna stops paying
2026-12-20:
  - Write off what Anna owes
2027-01-10:
  - The meter at Havnegade 1 showed 113 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna's last statement is for -3.347,50
  - Anna owes 0,00
  - Issue rate 1 of 2027
  - Anna's last letter asks for 3.342,00
