story: A move is postponed past a rate and then called off. The newcomer who never came owes nothing.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Birte stops paying
  - Rate 1 of 2026 goes out on time
2026-03-01:
  - Birte moves into Havnegade 1 after 2026-03-31
2026-03-13:
  - Issue rate 2 of 2026
2026-03-25:
  - Redate the move at Havnegade 1 from 2026-03-31 to 2026-04-30
2026-04-10:
  - Undo the move at Havnegade 1 after 2026-04-30
  - Birte owes 0,00
  - Birte holds no slip
2026-04-20:
  - Nobody is ticked for a reminder
