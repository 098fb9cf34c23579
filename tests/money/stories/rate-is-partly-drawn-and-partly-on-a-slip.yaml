story: A rate comes to be partly on a slip and partly in a later collection. Paying the slip leaves the collection whole.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rate 1 of 2026 goes out on time
2026-03-10:
  - Birte moves into Havnegade 1 after 2026-02-28
  - The meter at Havnegade 1 showed 104 MWh on 2026-02-28
  - Issue the final statement at Havnegade 1 up to 2026-02-28
  - Undo the move at Havnegade 1 after 2026-02-28
  - Issue rate 2 of 2026
2026-03-30:
  - Correct the statements at Havnegade 1
2026-06-15:
  - The office does what is due
2026-07-20:
  - Anna has paid 8.358,00 in all
