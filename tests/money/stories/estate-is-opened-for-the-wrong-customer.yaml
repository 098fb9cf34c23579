story: The wrong customer is recorded as dead and settled. It is taken back, and her rates are drawn as before.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2026-03-05:
  - Issue rate 2 of 2026
  - The meter at Havnegade 1 showed 106 MWh on 2026-03-01
  - Anna dies on 2026-03-01, and Bo stays on
  - Issue the statement and the claim to Anna's estate
2026-03-10:
  - Take Anna's estate back
  - Correct the statements at Havnegade 1
  - Anna is asked for just what she owes
2026-05-01:
  - Anna owes 0,00
