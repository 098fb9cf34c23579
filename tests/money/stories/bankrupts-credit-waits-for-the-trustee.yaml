story: A bankrupt has paid too much. The credit is not paid out, nor set off against the estate's own use, until it closes.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2026-03-14:
  - The meter at Havnegade 1 showed 102 MWh on 2026-03-14
  - Anna goes bankrupt on 2026-03-14, and Bo is the estate's running account
  - Issue the statement and the claim to Anna's estate
  - Anna's last statement says »Opgørelse til konkursboet«
  # 2 MWh at 643,75 and a fifth of a year's 5.000,00 in fixed charges, less rate 1 of 4.179,00
  - The claim on Anna's estate is -1.891,50
  - The payout list has nothing for Anna
2026-06-01:
  - Bo owes 0,00
  - Anna has 1.891,50 to her credit
  - Close Anna's estate
  - Anna expects 1.891,50 back
  - The payout list has for Anna what her letters promise
