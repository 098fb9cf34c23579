story: 18 MWh were typed as 81. Correcting the statement also brings next year's rates down.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 181 MWh on 2026-12-31
  - Issue the statements for 2026
2027-01-12:
  - The meter at Havnegade 1 showed 118 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Issue rate 1 of 2027
  - Anna's last rate is for 4.147,00
  # Less the 128,75 that the corrected statement gives back
  - Anna expects 4.018,25 to be drawn on 2027-02-05
