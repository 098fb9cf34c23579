story: A monthly payer's statement is in credit. The letter and the payout list agree on what becomes of it.
utility: kalundborg
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Anna pays monthly
  - The monthly rates of 2024 go out on time
2025-01-15:
  - The meter at Havnegade 1 showed 117 MWh on 2024-12-31
  - Issue the statements for 2024
  # 17 MWh cost 19.465,00, and the budget was 21.199,25
  - Anna expects 1.734,25 back
  - The payout list has for Anna what her letters promise
