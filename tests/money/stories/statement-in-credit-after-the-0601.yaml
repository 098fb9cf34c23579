story: A statement in credit is issued after the 0601 went. The letter says that rate 1 is drawn in full.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-12:
  - The meter at Havnegade 1 showed 115 MWh on 2026-12-31
  - Issue rate 1 of 2027
  - Send the 0601 for 2027-02-05
2027-01-25:
  - Issue the statements for 2026
  - Anna expects 3.664,00 to be drawn on 2027-02-05
  # 15 MWh × 643,75 + 5.000,00 − 16.716,25
  - Anna expects 2.060,00 back
2027-02-09:
  - 3.664,00 was drawn from Anna for 2027-02-05
