story: A paid-out credit is corrected to a debt while the next rate is promised. Paying the slip settles all of it.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
  - Rate 1 of 2027 goes out on time
2027-01-23:
  - The meter at Havnegade 1 showed 118,1 MWh on 2026-12-31
  - Issue the statements for 2026
2027-03-01:
  - Pay out what is ready
2027-03-10:
  - Give Anna a credit note for 641,96
2027-03-13:
  - Issue rate 2 of 2027
2027-03-17:
  - Mend the area at Havnegade 1 to 145 m²
  - Correct the statements at Havnegade 1
2027-03-20:
  - Send the 0601 for 2027-04-07
2027-04-23:
  - Nobody is ticked for a reminder
