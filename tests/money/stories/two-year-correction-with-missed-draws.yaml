story: Seed 407. Nobody is asked for more than she owes.
utility: kalundborg
start:
  - Anna3 lives at Havnegade 3
  - Havnegade 3 uses 8 MWh a year
2025-01-05:
  - Read the meters
  - Issue the statements for 2024
2025-01-11:
  - Birte3 moves into Havnegade 3 after 2024-12-05, and the leaver pays the fee
2025-01-21:
  - Birte3 has a mandate
2025-02-13:
  - Issue rate 1 of 2025
2025-04-23:
  - Issue rate 2 of 2025
2025-10-19:
  - Issue rate 4 of 2025
2026-02-04:
  - Read the meters
  - Issue the statements for 2025
2026-02-12:
  - Issue rate 1 of 2026
2026-07-18:
  - Issue rate 3 of 2026
2026-08-24:
  - Mend the area at Havnegade 3 to 166 m²
2026-08-27:
  - Correct the statements at Havnegade 3

