story: A final statement is issued the day after a draw, before Betalingsservice has answered. The rate counts as paid.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rates 1 and 2 of 2026 go out on time
2026-04-08:
  - Birte moves into Havnegade 1 after 2026-04-07
  - The meter at Havnegade 1 showed 108 MWh on 2026-04-07
  - Issue the final statement at Havnegade 1 up to 2026-04-07
  - Anna's last letter does not say »skylder stadig«
  - Anna holds no slip
  - Anna expects 1.879,22 back
2026-04-09:
  - Anna has 1.879,22 to her credit
