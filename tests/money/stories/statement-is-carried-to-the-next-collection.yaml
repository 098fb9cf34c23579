story: A statement comes too late for rate 1's collection, and goes with the next. That costs her no interest.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-12:
  - The meter at Havnegade 1 showed 135 MWh on 2026-12-31
  - Issue rate 1 of 2027
  - Send the 0601 for 2027-02-05
2027-01-20:
  - Issue the statements for 2026
  - Anna's last statement is for 10.815,00
  - Rate 2 of 2027 goes out on time
2027-04-20:
  - Anna owes 0,00
  - Nobody is ticked for a reminder
