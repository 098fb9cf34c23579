story: A written-off statement is corrected. The write-off is reversed first, so it pays no rate and its VAT comes back once.
utility: hals
start:
  - Anna lives at Havnegade 1
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 125 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna stops paying
2027-06-01:
  - Write off what Anna owes
  # A fifth of the 16.716,25 that she has paid
  - The utility owes 3.343,25 in VAT
2027-06-20:
  - The meter at Havnegade 1 showed 120 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  # 20 MWh cost 17.875,00
  - Anna owes 1.158,75
  - The utility owes 3.575,00 in VAT
