story: The year-end comes after rate 1's date, and the rate is billed next. Her credit is paid out or set off, not both.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-02-10:
  - The meter at Havnegade 1 showed 115 MWh on 2026-12-31
  - Issue the statements for 2026
  - Anna expects 2.060,00 back
  - Issue rate 1 of 2027
  - The payout list has for Anna what her letters promise
  - The office does what is due
2027-03-15:
  - The office does what is due
2027-04-15:
  # 14.656,25 for 2026, and rate 1 of 3.664,00
  - Anna has paid 18.320,25 in all
