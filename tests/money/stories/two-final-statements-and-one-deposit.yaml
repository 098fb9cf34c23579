story: A shut-off splits her year, so her move gives two final statements in one run. Her deposit is set off once.
utility: aulum
start:
  - Anna lives at Havnegade 1
  - Oda owns Havnegade 1
  - Rates 1 and 2 of 2025 go out on time
2025-01-10:
  - Anna puts up a deposit of 2.000,00 for Havnegade 1
  - Anna stops paying
2025-02-20:
  - Send Anna a reminder
2025-03-05:
  - Send Anna a shut-off notice
2025-04-08:
  - Shut off Anna's heat
2025-04-15:
  - Reopen Havnegade 1
  - Anna pays all that is overdue
  - Anna pays again
2025-11-02:
  - Birte moves into Havnegade 1 after 2025-10-31
  - The meter at Havnegade 1 showed 118 MWh on 2025-10-31
  - Issue the final statement at Havnegade 1 up to 2025-10-31
  - Anna's deposit is 0,00
  - Anna is asked for just what she owes
2025-12-15:
  - Anna owes 0,00
