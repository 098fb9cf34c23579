story: The year-end comes after Betalingsservice's last deadline, so no draw is promised for 5 February.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-29:
  - The meter at Havnegade 1 showed 122 MWh on 2026-12-31
  - Issue the statements for 2026
  # 22 MWh × 643,75 + 5.000,00 in fixed charges − 16.716,25 a conto
  - Anna's last statement is for 2.446,25
  - Issue rate 1 of 2027
  - Anna expects no draw on 2027-02-05
  - Rate 2 of 2027 goes out on time
2027-02-16:
  - Nobody is ticked for a reminder
2027-04-20:
  - Anna owes 0,00
  - Nobody is ticked for a reminder
