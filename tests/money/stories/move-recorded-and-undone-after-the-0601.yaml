story: A move is recorded and undone after the 0601 went. The rate is drawn, and not asked for again.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rates 1 and 2 of 2026 go out on time
2026-04-01:
  - Birte moves into Havnegade 1 after 2026-03-31
  - Undo the move at Havnegade 1 after 2026-03-31
  - Anna holds no slip
2026-04-09:
  - 4.179,00 was drawn from Anna for 2026-04-07
  - Anna owes 0,00
