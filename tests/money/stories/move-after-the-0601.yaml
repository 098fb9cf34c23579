story: A move is recorded after the 0601 went. The credited rate is still drawn, so the final statement gives money back.
utility: hals
start:
  - Anna lives at Havnegade 1
  - Anna has a mandate
  - Rates 1 and 2 of 2026 go out on time
2026-04-01:
  - Birte moves into Havnegade 1 after 2026-03-31
  - The meter at Havnegade 1 showed 108 MWh on 2026-03-31
  - Issue the final statement at Havnegade 1 up to 2026-03-31
  - Anna's last statement is for 2.203,88
  - Anna holds no slip
  - Anna expects 1.975,12 back
2026-04-09:
  - 4.179,00 was drawn from Anna for 2026-04-07
  - Pay out what is ready
  - Anna has got 1.975,12 back
