story: Two statements on one bill are drawn as one sum. One of them is corrected afterwards, and she gets 1 MWh back.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna lives at Havnegade 2
  - Anna gets one bill for all her installations
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-15:
  - The meter at Havnegade 1 showed 125 MWh on 2026-12-31
  - The meter at Havnegade 2 showed 125 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna expects 8.755,00 to be drawn on 2027-02-05
  - Issue rate 1 of 2027
  - Anna holds no slip
  - Send the 0601 for 2027-02-05
2027-02-10:
  - Anna owes 0,00
  - The meter at Havnegade 1 showed 124 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna expects 643,75 back
