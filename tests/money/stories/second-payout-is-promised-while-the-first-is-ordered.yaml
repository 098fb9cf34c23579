story: A correction promises a second payout while the first is ordered. The next rate takes it instead, and says so.
utility: hals
start:
  - Credits are paid out through Betalingsservice
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-12:
  - The meter at Havnegade 1 showed 105 MWh on 2026-12-31
  - Issue the statements for 2026
  - Issue rate 1 of 2027
  - Send the 0601 for 2027-02-05
2027-01-28:
  - The meter at Havnegade 1 showed 104 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna expects 643,75 back
2027-03-10:
  - Set the rates at Havnegade 1 for 2027 to 2.000,00
  - Issue rate 2 of 2027
  - Anna's last letter says »Den udbetaling, vi tidligere har skrevet om, bortfalder«
  - Anna expects 1.356,25 to be drawn on 2027-04-07
