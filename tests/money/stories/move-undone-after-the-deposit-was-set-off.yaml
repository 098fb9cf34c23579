story: A move is undone after its final statement. The deposit is put back, and does not pay the next rate.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rates 1 and 2 of 2026 go out on time
2026-01-02:
  - Anna puts up a deposit of 5.000,00 for Havnegade 1
2026-06-01:
  - Birte moves into Havnegade 1 after 2026-05-31
  - The meter at Havnegade 1 showed 110 MWh on 2026-05-31
  - Issue the final statement at Havnegade 1 up to 2026-05-31
  - Anna's deposit is 0,00
2026-06-03:
  - Undo the move at Havnegade 1 after 2026-05-31
  - Correct the statements at Havnegade 1
  - Anna's deposit is 5.000,00
2026-06-10:
  - Issue rate 3 of 2026
  - Anna's slips ask for 4.179,00
