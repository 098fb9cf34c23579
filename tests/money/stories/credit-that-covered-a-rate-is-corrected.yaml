story: A credit had covered rate 1, and is corrected away. Without a mandate she gets one slip, not ours and Betalingsservice's.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Birte lives at Havnegade 2
  - Birte has a mandate
  - The rates of 2026 go out on time
2027-01-10:
  - The meter at Havnegade 1 showed 108 MWh on 2026-12-31
  - The meter at Havnegade 2 showed 118,2 MWh on 2026-12-31
  - Issue the statements for 2026
  - Issue rate 1 of 2027
2027-01-18:
  - The meter at Havnegade 1 showed 118 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Send the 0601 for 2027-02-05
  # Rate 1 of 2.538,00, less the 128,75 that the corrected statement gives back
  - Anna's slips ask for 2.409,25
