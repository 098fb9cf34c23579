story: A tenant gets the heat back against a deposit. The year-end keeps the deposit, since she still lives there.
utility: aulum
start:
  - Anna lives at Havnegade 1
  - Oda owns Havnegade 1
  - The rates of 2025 go out on time
2025-01-10:
  - Anna stops paying
2025-02-20:
  - Send Anna a reminder
2025-03-05:
  - Send Anna a shut-off notice
2025-04-08:
  - Shut off Anna's heat
2025-04-15:
  - Anna puts up a deposit of 2.000,00 for Havnegade 1
  - Reopen Havnegade 1
  - Anna pays all that is overdue
  - Anna pays again
2026-01-15:
  - The meter at Havnegade 1 showed 118 MWh on 2025-12-31
  - Issue the statements for 2025
  - Anna's deposit is 2.000,00
