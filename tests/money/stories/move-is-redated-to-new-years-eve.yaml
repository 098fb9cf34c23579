story: A move is redated from 15 to 31 December. The newcomer's first rate of the new year stands.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2026-12-20:
  - Birte moves into Havnegade 1 after 2026-12-15
2027-01-10:
  - Issue rate 1 of 2027
2027-01-12:
  - Redate the move at Havnegade 1 from 2026-12-15 to 2026-12-31
  - Birte owes 4.179,00
  - Birte's slips ask for 4.179,00
