story: A statement's reading is deleted, so it cannot be corrected. Huskeliste keeps it until the reading is back.
utility: hals
start:
  - Anna lives at Havnegade 1
2027-01-10:
  - The meter at Havnegade 1 showed 118 MWh on 2026-12-31
  - Issue the statements for 2026
2027-03-01:
  - Delete the reading at Havnegade 1 on 2026-12-31
  - Look for statements to correct at Havnegade 1
  - Huskeliste says »skal rettes, men kan ikke beregnes«
2027-04-01:
  - Huskeliste says »skal rettes, men kan ikke beregnes«
  - The meter at Havnegade 1 showed 119 MWh on 2026-12-31
  - Correct the statements at Havnegade 1
  - Anna's slips ask for 643,75
  - Huskeliste does not say »skal rettes«
