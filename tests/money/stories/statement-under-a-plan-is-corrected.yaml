story: A statement under a payment plan is corrected by a little. The plan goes on.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 135 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna's last statement is for 10.815,00
  - Anna stops paying
2027-02-10:
  - Agree a plan with Anna in 10 parts from 2027-03-01
  - Anna pays again
2027-03-02:
  - The meter at Havnegade 1 showed 134,9 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  # 10.750,63, less the first part of 1.081,50
  - Anna's slips ask for 9.669,13
2027-04-15:
  - Anna owes 8.587,63
  - Nobody is ticked for a reminder
  - Anna's plan is kept
