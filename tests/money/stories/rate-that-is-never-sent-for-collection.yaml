story: The office issues a rate and forgets the 0601. Nobody is late for that, and the next collection takes both rates.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
2026-01-15:
  - Issue rate 1 of 2026
  - Anna expects 4.179,00 to be drawn on 2026-02-05
2026-03-01:
  - Nobody is ticked for a reminder
  - Huskeliste says »kom ikke med hos Betalingsservice som lovet«
  - Rate 2 of 2026 goes out on time
2026-04-20:
  - Anna has paid 8.358,00 in all
  - Anna owes 0,00
