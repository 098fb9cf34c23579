story: A paid-out credit is corrected away, and the debt is written off. It is a debt for heat, so its VAT comes back.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Rates 1 and 2 of 2026 go out on time
2026-06-01:
  - Birte moves into Havnegade 1 after 2026-05-31
  - The meter at Havnegade 1 showed 103 MWh on 2026-05-31
  - Issue the final statement at Havnegade 1 up to 2026-05-31
  - Pay out what is ready
  - Anna stops paying
2026-06-20:
  - The meter at Havnegade 1 showed 109 MWh on 2026-05-31
  - Correct the statements at Havnegade 1
  - Anna owes 3.862,50
  - The utility owes 1.572,45 in VAT
2026-09-20:
  - Write off what Anna owes
  # 772,50 less
  - The utility owes 799,95 in VAT
