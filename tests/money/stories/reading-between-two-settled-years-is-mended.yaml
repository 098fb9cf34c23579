story: A reading between two settled years is mended. One year gains what the other loses, so there is nothing to pay.
utility: aalborg
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 120 MWh on 2026-12-31
  - Issue the statements for 2026
  - The rates of 2027 go out on time
2028-01-10:
  - The meter at Havnegade 1 showed 135 MWh on 2027-12-31
  - Issue the statements for 2027
  - Rate 1 of 2028 goes out on time
2028-03-01:
  - The office does what is due
2028-03-10:
  - Anna owes 0,00
  - The meter at Havnegade 1 showed 121 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna holds no slip
  - Anna owes 0,00
