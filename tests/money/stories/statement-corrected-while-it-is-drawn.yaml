story: A statement is corrected on the day that Betalingsservice draws it. She gets the difference back, and no slip.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-15:
  - The meter at Havnegade 1 showed 125 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna's last statement is for 4.377,50
  - Issue rate 1 of 2027
  - Send the 0601 for 2027-02-05
2027-02-05:
  - The meter at Havnegade 1 showed 124 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna's last statement is for 3.733,75
  - Anna holds no slip
  - Anna expects 643,75 back
2027-02-09:
  - Anna has 643,75 to her credit
